package dev.framewire.server.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A client's files in memory. It answers {@link FilesNeeded} by exact name, and counts rounds. */
public final class Upload {
  public final Map<String, byte[]> files = new LinkedHashMap<>();
  public final List<List<String>> asked = new ArrayList<>();
  private final String root;
  private Limits limits = Limits.DEFAULT;
  private @Nullable UpAxis up;

  public Upload(String root, byte[] bytes) {
    this.root = root;
    files.put(root, bytes);
  }

  public Upload(String root, String text) {
    this(root, text.getBytes(UTF_8));
  }

  public Upload with(String name, byte[] bytes) {
    files.put(name, bytes);
    return this;
  }

  public Upload with(String name, String text) {
    return with(name, text.getBytes(UTF_8));
  }

  public Upload limit(Limit limit, long value) {
    limits = limits.with(limit, value);
    return this;
  }

  public Upload up(UpAxis axis) {
    up = axis;
    return this;
  }

  /** Sends every file at once. */
  public Scene load() {
    try (var importer = new Importer(limits)) {
      return load(importer, new Cancellation());
    }
  }

  public Scene load(Importer importer, Cancellation cancellation) {
    var sent = new HashMap<String, ByteBuffer>();
    files.forEach((name, bytes) -> sent.put(name, direct(bytes)));
    return SceneRules.check(
        importer.load(new ModelFiles(root, sent, Set.of(), true), up, cancellation));
  }

  /** Sends the root, and then what is asked for. */
  public Scene loadOnDemand() {
    try (var importer = new Importer(limits)) {
      return loadOnDemand(importer, root, files::get, asked);
    }
  }

  public static Scene loadOnDemand(
      Importer importer,
      String root,
      Function<String, byte @Nullable []> client,
      List<List<String>> asked) {
    var sent = new HashMap<>(Map.of(root, direct(client.apply(root))));
    var absent = new HashSet<String>();
    while (true) {
      try {
        return SceneRules.check(
            importer.load(new ModelFiles(root, sent, absent, false), null, new Cancellation()));
      } catch (FilesNeeded needed) {
        asked.add(needed.names());
        for (String name : needed.names()) {
          assertThat(sent.containsKey(name) || absent.contains(name)).as(name).isFalse();
          byte[] bytes = client.apply(name);
          if (bytes == null) {
            absent.add(name);
          } else {
            sent.put(name, direct(bytes));
          }
        }
      }
    }
  }

  public void isRefused(Reason reason, String... words) {
    assertRefused(this::load, reason, words);
  }

  public static void assertRefused(Runnable load, Reason reason, String... words) {
    assertThatThrownBy(load::run)
        .isInstanceOfSatisfying(
            Failure.class, e -> assertThat(e.reason()).as(e.getMessage()).isEqualTo(reason))
        .hasMessageContainingAll(words);
  }

  public static ByteBuffer direct(byte[] bytes) {
    return ByteBuffer.allocateDirect(bytes.length).put(0, bytes).asReadOnlyBuffer();
  }
}
