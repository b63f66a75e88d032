package dev.framewire.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.framewire.internal.ViewOptions;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderResponse;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Renders generated files through the stock stub, and keeps what each frame reports. */
final class SceneRig implements AutoCloseable {
  /** A cube from -1 to 1, of the material "paint". */
  static final String CUBE =
      """
      mtllib cube.mtl
      v -1 -1 -1
      v 1 -1 -1
      v 1 1 -1
      v -1 1 -1
      v -1 -1 1
      v 1 -1 1
      v 1 1 1
      v -1 1 1
      vt 0.5 0.5
      usemtl paint
      f 4/1 3/1 2/1 1/1
      f 5/1 6/1 7/1 8/1
      f 1/1 2/1 6/1 5/1
      f 3/1 4/1 8/1 7/1
      f 2/1 3/1 7/1 6/1
      f 4/1 1/1 5/1 8/1
      """;

  static final String GREEN = "newmtl paint\nKd 0 0.8 0\n";

  record Frame(FrameStart start, ByteBuffer pixels, List<String> warnings) {
    int at(int x, int y) {
      return pixels.getInt(4 * (y * start.getWidth() + x));
    }

    int centre() {
      return at(start.getWidth() / 2, start.getHeight() / 2);
    }

    IntStream all() {
      return IntStream.range(0, pixels.limit() / 4).map(i -> pixels.getInt(4 * i));
    }

    /** The share of the pixels that show something. */
    double coverage() {
      return all().filter(pixel -> pixel != 0).count() / (pixels.limit() / 4.0);
    }
  }

  final TestServer server = new TestServer();
  private final io.grpc.Channel channel = server.channel();
  private final Map<dev.framewire.v1.Digest, byte[]> stored = new HashMap<>();

  /** Names and contents, as text or bytes, in turn. The first is the root. */
  SceneSource source(Object... files) {
    SceneSource.Builder source =
        SceneSource.newBuilder().setRoot((String) files[0]).setComplete(true);
    for (int i = 0; i < files.length; i += 2) {
      source.putFiles((String) files[i], file(files[i + 1]));
    }
    return source.build();
  }

  dev.framewire.v1.Digest file(Object content) {
    byte[] bytes = content instanceof String text ? text.getBytes(UTF_8) : (byte[]) content;
    stored.put(RawRender.digest(bytes), bytes);
    return RawRender.digest(bytes);
  }

  SceneSource cube() {
    return source("cube.obj", CUBE, "cube.mtl", GREEN);
  }

  Frame render(SceneSource scene, View.Builder view) {
    return render(scene, List.of(view.build())).get(0);
  }

  List<Frame> render(SceneSource scene, List<View> views) {
    List<Frame> frames = new ArrayList<>();
    try (RawRender call = start(scene, views)) {
      FrameStart start = null;
      ByteString data = ByteString.EMPTY;
      for (RenderResponse response = call.next(); response != null; response = call.next()) {
        start = response.hasFrameStart() ? response.getFrameStart() : start;
        data = data.concat(response.getData());
        if (response.hasFrameEnd()) {
          frames.add(
              new Frame(
                  start,
                  ByteBuffer.wrap(data.toByteArray()).order(ByteOrder.LITTLE_ENDIAN),
                  response.getFrameEnd().getWarningsList().stream()
                      .map(warning -> warning.getCode())
                      .toList()));
          data = ByteString.EMPTY;
        }
      }
      assertThat(call.status().getMessage()).isEmpty();
    }
    return frames;
  }

  /** The reason and the message of a job that fails. */
  String refusal(SceneSource scene, View.Builder view) {
    try (RawRender call = start(scene, List.of(view.build()))) {
      return call.reason() + " " + call.status().getMessage();
    }
  }

  private RawRender start(SceneSource scene, List<View> views) {
    var call = new RawRender(channel);
    stored.values().forEach(call::file);
    stored.clear();
    return call.send(RenderJob.newBuilder().setScene(scene).addAllViews(views).build()).halfClose();
  }

  /** A raw view, with options as pairs of a name and a value. */
  static View.Builder view(int width, int height, String... options) {
    View.Builder view = RawRender.raw(width, height);
    for (int i = 0; i < options.length; i += 2) {
      ViewOptions.apply(view, options[i], options[i + 1]);
    }
    return view;
  }

  /** "red", "green" or "blue", whichever is over twice the others, and else "none". */
  static String hue(int pixel) {
    int[] rgb = {pixel & 255, pixel >> 8 & 255, pixel >> 16 & 255};
    return IntStream.range(0, 3)
        .filter(i -> rgb[i] > 2 * Math.max(rgb[(i + 1) % 3], rgb[(i + 2) % 3]))
        .mapToObj(List.of("red", "green", "blue")::get)
        .findFirst()
        .orElse("none");
  }

  static void assertAlike(Frame actual, Frame expected) {
    int[] a = actual.all().toArray();
    int[] b = expected.all().toArray();
    long differing =
        IntStream.range(0, 4 * a.length)
            .filter(
                i ->
                    Math.abs((a[i / 4] >> 8 * (i % 4) & 255) - (b[i / 4] >> 8 * (i % 4) & 255)) > 3)
            .count();
    assertThat(expected.coverage()).isPositive();
    assertThat(differing).isLessThanOrEqualTo(a.length / 500);
  }

  @Override
  public void close() throws Exception {
    server.close();
  }
}
