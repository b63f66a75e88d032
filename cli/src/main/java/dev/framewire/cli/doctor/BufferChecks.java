package dev.framewire.cli.doctor;

import dev.framewire.client.Camera;
import dev.framewire.client.MeshSpec;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamResource;
import dev.framewire.client.StreamShader;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;

/** Copies between buffers, and draws from them. */
final class BufferChecks {
  private static final int SIZE = 16 << 20;
  private static final int SIDE = 256;
  private static final int VERTEX_BYTES = 16;

  /** Every value is a small multiple of a power of two, so any device computes it exactly. */
  private static final String GRID =
      """
      uniform float spacing;
      uniform sampler2D heights;
      out vec4 position;
      void main() {
        ivec2 cell = ivec2(gl_FragCoord.xy);
        position = vec4(vec2(cell - 128) * spacing, texelFetch(heights, cell, 0).r, 1.0);
      }
      """;

  private BufferChecks() {}

  static String copy(Probe probe) {
    StreamBuffer source = probe.stream().createBuffer(SIZE);
    StreamBuffer target = probe.stream().createBuffer(SIZE);
    ByteBuffer bytes = probe.noise(SIZE);
    source.write(0, bytes);
    source.copyTo(3, target, 1001, 5_000_000);
    target.copyTo(1001, target, 5_001_001, 77);
    ByteBuffer expected =
        ByteBuffer.allocate(SIZE).put(1001, bytes, 3, 5_000_000).put(5_001_001, bytes, 3, 77);
    probe.expect("copies at odd offsets", expected, target.read(0, SIZE));
    String speed = probe.time(SIZE, () -> source.copyTo(0, target, 0, SIZE).toFuture());
    probe.expect("a whole copy", bytes, target.read(0, SIZE));
    return "between buffers and within one; on the device at " + speed;
  }

  static String renderToVertexArray(Probe probe) {
    if (!probe.capabilities().allowShaders()) {
      throw new Check.Skipped("the server runs no client shaders: start it with --allow-shaders");
    }
    RenderStream stream = probe.stream();
    ByteBuffer heights = ByteBuffer.allocate(4 * SIDE * SIDE).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer expected =
        ByteBuffer.allocate(VERTEX_BYTES * SIDE * SIDE).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < SIDE * SIDE; i++) {
      int row = i / SIDE;
      heights.putFloat(i % 7 / 16f);
      expected
          .putFloat((i % SIDE - 128) / 256f)
          .putFloat((row - 128) / 256f)
          .putFloat(i % 7 / 16f)
          .putFloat(1);
    }
    StreamTexture input = stream.createTexture(TextureSpec.of(TextureFormat.R32F, SIDE, SIDE));
    input.write(heights.flip());
    StreamTexture target = stream.createTexture(TextureSpec.of(TextureFormat.RGBA32F, SIDE, SIDE));
    StreamBuffer computed = stream.createBuffer(expected.flip().limit());
    StreamShader shader = stream.createShader(GRID);
    stream.sync();
    String speed =
        probe.time(
            expected.limit(),
            () -> {
              shader.run(target, Map.of("spacing", 1 / 256.0, "heights", input));
              return target.level(0).readInto(computed, 0).toFuture();
            });
    probe.expect("the vertices", expected, computed.read(0, expected.limit()));

    StreamBuffer uploaded = stream.createBuffer(expected.limit());
    uploaded.write(0, expected);
    stream.setCamera(Camera.orbit(20, 70, 3).withTarget(0, 0, 0));
    ByteBuffer picture = draw(probe, computed);
    if (picture.equals(ByteBuffer.allocate(picture.limit()))) {
      throw new Check.Failed("the points do not show in the picture");
    }
    Probe.expect("the picture of the points", draw(probe, uploaded), picture, 0);
    return SIDE * SIDE + " vertices from a shader, drawn as points; " + speed;
  }

  private static ByteBuffer draw(Probe probe, StreamBuffer vertices) {
    StreamResource mesh =
        probe.stream()
            .createMesh(MeshSpec.points(SIDE * SIDE).withPositions(vertices, 0, VERTEX_BYTES));
    ByteBuffer picture = probe.bytes(probe.stream().pixels().read());
    mesh.close();
    return picture;
  }
}
