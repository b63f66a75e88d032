package dev.framewire.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.framewire.v1.Missing;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderResponse;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RetryTest {
  private static final View VIEW = View.thumbnail(1);

  private ScriptedServer server;
  private FramewireClient client;

  @BeforeEach
  void start() throws IOException {
    server = new ScriptedServer();
    client = FramewireClient.connect(server.address());
  }

  @AfterEach
  void stop() throws InterruptedException {
    client.close();
    server.close();
  }

  @ParameterizedTest
  @EnumSource(
      value = Status.Code.class,
      names = {"UNAVAILABLE", "INTERNAL", "CANCELLED", "UNKNOWN"})
  void resumesFromTheFirstFrameThatWasNotDelivered(Status.Code code, @TempDir Path folder) {
    server.script =
        (job, out) -> {
          ScriptedServer.begin(job, 0, out);
          ScriptedServer.end(out);
          if (job.getViewsCount() > 1) {
            ScriptedServer.begin(job, 1, out);
          }
          out.onError(code.toStatus().asException());
        };
    var seen = new ArrayList<String>();
    List<View> views = List.of(View.of(10, 1), View.of(11, 1), View.of(12, 1));
    List<Path> files = List.of(folder.resolve("a"), folder.resolve("b"), folder.resolve("c"));
    client
        .emptyScene()
        .renderTo(
            views,
            files,
            frame -> seen.add(frame.index() + "=" + Arrays.toString(frame.toByteArray())));
    assertThat(seen).containsExactly("0=[10]", "1=[11]", "2=[12]");
    assertThat(server.jobs).extracting(RenderJob::getViewsCount).containsExactly(3, 2, 1);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "b", "c");
  }

  @Test
  void triesAgainAfterOverload() {
    server.script =
        (job, out) -> {
          server.script = ScriptedServer::answer;
          out.onError(ScriptedServer.error(Status.Code.RESOURCE_EXHAUSTED, "OVERLOADED", 0));
        };
    assertThat(client.emptyScene().render(VIEW).size()).isOne();
    assertThat(server.jobs).hasSize(2);
  }

  @Test
  void neverComesBackBeforeTheDelayThatTheServerAskedFor() {
    server.script =
        (job, out) ->
            out.onError(ScriptedServer.error(Status.Code.RESOURCE_EXHAUSTED, "OVERLOADED", 25));
    assertThatThrownBy(() -> client.emptyScene().withTimeout(Duration.ofSeconds(20)).render(VIEW))
        .isInstanceOfSatisfying(
            FramewireException.DeadlineExceeded.class,
            e ->
                assertThat(((FramewireException.Unavailable) e.getCause()).retryDelay())
                    .hasSeconds(25));
    assertThat(server.jobs).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "RESOURCE_EXHAUSTED, LIMIT_EXCEEDED, LIMIT_EXCEEDED, LimitExceeded",
    "INVALID_ARGUMENT, INVALID_MODEL, INVALID_MODEL, InvalidInput",
    "UNAUTHENTICATED, UNAUTHENTICATED, UNAUTHENTICATED, AccessDenied",
    "INTERNAL, INTERNAL, INTERNAL, FramewireException",
    "ABORTED, FROM_THE_FUTURE, UNKNOWN, FramewireException"
  })
  void anErrorThatWouldRecurIsTypedAndNotRetried(
      Status.Code code, String sent, Reason reason, String type) {
    server.script = (job, out) -> out.onError(ScriptedServer.error(code, sent, 0));
    assertThatThrownBy(() -> client.emptyScene().render(VIEW))
        .isInstanceOfSatisfying(
            FramewireException.class,
            e -> {
              assertThat(e.reason()).isEqualTo(reason);
              assertThat(e.getClass().getSimpleName()).isEqualTo(type);
            });
    assertThat(server.jobs).hasSize(1);
  }

  @Test
  void aConsumersOwnFailureIsPassedOnAndNotRetried() {
    FramewireException nested = FramewireException.of(Reason.UNAVAILABLE, "another call's");
    assertThatThrownBy(
            () ->
                client
                    .emptyScene()
                    .render(
                        List.of(VIEW, VIEW),
                        frame -> {
                          throw nested;
                        }))
        .isSameAs(nested);
    assertThat(server.jobs).hasSize(1);
  }

  @Test
  void cancellingAFutureReachesTheServer() {
    server.script = (job, out) -> {};
    CompletableFuture<Frame> frame = client.emptyScene().renderAsync(VIEW);
    await().until(() -> server.jobs.size() == 1);
    frame.cancel(false);
    await().until(() -> server.cancelled.get() == 1);
  }

  @Test
  void aTimeoutEndsACallThatGetsNoAnswer() {
    server.script = (job, out) -> {};
    assertThatThrownBy(() -> client.emptyScene().withTimeout(Duration.ofMillis(50)).render(VIEW))
        .isInstanceOf(FramewireException.DeadlineExceeded.class);
  }

  @Test
  void closingTheClientCancelsItsCalls() {
    server.script = (job, out) -> {};
    CompletableFuture<Frame> frame = client.emptyScene().renderAsync(VIEW);
    await().until(() -> server.jobs.size() == 1);
    client.close();
    assertThatThrownBy(frame::join).hasCauseInstanceOf(FramewireException.Cancelled.class);
    assertThatThrownBy(() -> client.emptyScene().render(VIEW)).hasMessage("the client is closed");
    assertThatThrownBy(client.emptyScene().renderAsync(VIEW)::join)
        .hasCauseInstanceOf(FramewireException.Cancelled.class);
  }

  @Test
  void outlastsARestartOfItsOnlyServer() throws Exception {
    client.emptyScene().render(VIEW);
    int port = server.port();
    server.close();
    CompletableFuture<Frame> frame = client.emptyScene().renderAsync(VIEW);
    server = new ScriptedServer("127.0.0.1", port);
    assertThat(frame.get().size()).isOne();
  }

  @Test
  void saysWhereNoServerIs() throws Exception {
    String address = server.address();
    server.close();
    try (var lost = FramewireClient.connect(address)) {
      assertThatThrownBy(lost::capabilities)
          .isInstanceOf(FramewireException.Unavailable.class)
          .hasMessageContainingAll(address, "Connection refused");
    }
  }

  @Test
  void aServerCannotAskForAFileThatTheCallDoesNotName() {
    var digest = Asset.of(new byte[] {1}).digest();
    server.script =
        (job, out) ->
            out.onNext(
                RenderResponse.newBuilder()
                    .setMissing(Missing.newBuilder().addDigests(digest))
                    .build());
    assertThatThrownBy(() -> client.emptyScene().render(VIEW))
        .hasMessageContaining("does not name");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "a:1,", "a:0", "a:70000", "a:b", "http://a:1", "a b:1", "me@a:1", "a:1/x"})
  void aMalformedAddressIsRefused(String addresses) {
    assertThatThrownBy(() -> FramewireClient.builder(addresses))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("HOST:PORT");
  }
}
