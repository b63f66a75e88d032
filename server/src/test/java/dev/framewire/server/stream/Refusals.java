package dev.framewire.server.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.FramewireException;
import dev.framewire.client.Reason;
import dev.framewire.client.Receipt;
import dev.framewire.client.StreamResource;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Asserts why a command was refused. */
final class Refusals {
  private Refusals() {}

  /** The message has all the words. */
  static void assertRefused(Reason reason, CompletableFuture<?> result, String... words) {
    assertThatThrownBy(result::join)
        .cause()
        .isInstanceOfSatisfying(
            FramewireException.class,
            refusal -> {
              assertThat(refusal.reason()).as(refusal.getMessage()).isEqualTo(reason);
              Stream.of(words).forEach(word -> assertThat(refusal).hasMessageContaining(word));
            });
  }

  static void assertRefused(Reason reason, Receipt receipt, String... words) {
    assertRefused(reason, receipt.toFuture(), words);
  }

  static void assertRefused(Reason reason, StreamResource resource, String... words) {
    assertRefused(reason, resource.created(), words);
  }
}
