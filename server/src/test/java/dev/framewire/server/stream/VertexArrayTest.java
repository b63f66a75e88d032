package dev.framewire.server.stream;

import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.bytesOf;
import static dev.framewire.server.stream.Pixels.colourAt;
import static dev.framewire.server.stream.Pixels.colours;
import static dev.framewire.server.stream.Pixels.floats;
import static dev.framewire.server.stream.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.client.Channel;
import dev.framewire.client.Hit;
import dev.framewire.client.MeshSpec;
import dev.framewire.client.Reason;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamResource;
import dev.framewire.client.StreamShader;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Buffers as geometry, and the shaders that fill them. */
@ParameterizedClass
@EnumSource(names = {"GL_WITHOUT_STORAGE", "ES"})
class VertexArrayTest {
  /** The corners of a square at the centre of {@link Squares#VIEW}. */
  private static final String CORNERS =
      """
      uniform vec2 centre;
      uniform float radii[2];
      out vec4 position;
      void main() {
        vec2 corner = floor(gl_FragCoord.xy) * 2.0 - 1.0;
        position = vec4(centre + corner * vec2(radii[0], radii[1]), 1.0, 1.0);
      }
      """;

  private final Rig rig;

  VertexArrayTest(Rig rig) {
    this.rig = rig;
  }

  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @Test
  void aShadersPixelsAreDrawnAsAMeshAndNoneReturnsToTheCpu() {
    try (var stream = rig.squares().openStream(Rig.everyFrame(Squares.VIEW))) {
      StreamShader shader = stream.createShader(CORNERS);
      StreamTexture target = stream.createTexture(TextureSpec.of(TextureFormat.RGBA32F, 2, 2));
      StreamBuffer buffer = stream.createBuffer(64 + 24);
      buffer.write(64, indices(0, 1, 2, 2, 1, 3));
      stream.createMesh(
          MeshSpec.triangles(4).withPositions(buffer, 0, 16).withIndices(buffer, 64, 6));
      stream.sync();
      int packs = rig.gpu().packs();
      shader.run(
          target, Map.of("centre", new double[] {0, 0.5}, "radii", new float[] {.25f, .25f}));
      target.level(0).readInto(buffer, 0).await();
      assertThat(rig.gpu().packs()).isEqualTo(packs);

      Hit hit = stream.pick(64, 16).join().orElseThrow();
      assertThat(hit.node()).isEmpty();
      assertThat(hit.point().z()).isCloseTo(1, within(1e-3));
      assertThat(covered(stream)).isEqualTo(2 * 32 * 32 + 16 * 16);

      // The radii keep their values, and the mesh now hides a part of the left square.
      shader.run(target, Map.of("centre", new int[] {-1, 0}, "unused", 1));
      target.level(0).readInto(buffer, 0);
      assertThat(covered(stream)).isEqualTo(2 * 32 * 32);
      assertThat(colourAt(stream, Squares.LEFT, Squares.ROW)).isNotEqualTo(Squares.RED);
      buffer.close();
      assertThat(colourAt(stream, Squares.LEFT, Squares.ROW)).isEqualTo(Squares.RED);
    }
  }

  @Test
  void pointsAndLinesTakeTheirColoursAndSizes() {
    try (var stream = rig.squares().openStream(Rig.everyFrame(Squares.VIEW))) {
      StreamBuffer buffer = stream.createBuffer(28);
      buffer.write(0, floats(0, 0, 0, 0, 1, 1, 1));
      MeshSpec point = MeshSpec.points(1).withPositions(buffer, 0, 0).withColors(buffer, 12, 0);
      StreamResource mesh = stream.createMesh(point.withPointSize(4).withColor(1, 0, 1, 1));
      assertThat(colourAt(stream, 64, 32)).isEqualTo(Squares.BLUE);
      assertThat(covered(stream) - 2 * 32 * 32).as("a disc").isEqualTo(12);
      mesh.close();

      buffer.write(0, floats(-.25f, 1 / 64f, 0, .25f, 1 / 64f, 0));
      stream.createMesh(MeshSpec.lines(2).withPositions(buffer, 0, 0).withColor(0, 1, 0, 1));
      assertThat(colourAt(stream, 64, 31)).isEqualTo(0x00FF00FF);
    }
  }

  @Test
  void anIndexPastTheLastVertexCountsAsTheLast() {
    try (var stream = rig.squares().openStream(Rig.everyFrame(Squares.VIEW))) {
      StreamBuffer vertices = stream.createBuffer(36);
      vertices.write(0, floats(-.4f, -.4f, 0, .4f, -.4f, 0, 0, .4f, 0));
      StreamBuffer order = stream.createBuffer(12);
      order.write(0, indices(0, 1, 2));
      stream.createMesh(
          MeshSpec.triangles(3).withPositions(vertices, 0, 0).withIndices(order, 0, 3));
      ByteBuffer triangle = bytesOf(stream.pixels().read());
      order.write(0, indices(0, 0, 0));
      assertThat(colourAt(stream, 64, 32)).isZero();
      order.write(0, indices(0, 1, -1));
      assertThat(colourAt(stream, 64, 32)).isNotZero();
      assertSame(stream.pixels().read(), triangle);
    }
  }

  @Test
  void aShaderSamplesEveryShapeAndDrawsIntoAnyImage() {
    try (RenderStream stream = rig.open()) {
      Map<String, Object> inputs = new HashMap<>(Map.of("on", true));
      TextureFormat bytes = TextureFormat.R8;
      inputs.put("plane", filled(stream, TextureSpec.of(bytes, 1, 1), 10));
      inputs.put("layers", filled(stream, TextureSpec.array(bytes, 1, 1, 2), 0, 20));
      inputs.put("volume", filled(stream, TextureSpec.volume(bytes, 1, 1, 2), 30, 0));
      inputs.put("cube", filled(stream, TextureSpec.cube(bytes, 1), 40, 40, 40, 40, 40, 40));
      StreamShader shader =
          stream.createShader(
              """
              uniform sampler2D plane;
              uniform sampler2DArray layers;
              uniform sampler3D volume;
              uniform samplerCube cube;
              uniform bool on;
              in vec2 uv;
              out vec4 colour;
              void main() {
                colour = float(on) * vec4(texture(plane, uv).r, texture(layers, vec3(uv, 1)).r,
                    texture(volume, vec3(uv, 0)).r, texture(cube, vec3(0, 1, 0)).r);
              }
              """);
      StreamTexture target =
          stream.createTexture(TextureSpec.array(TextureFormat.RGBA8, 2, 2, 2).withLevels(2));
      shader.run(target, 1, 1, inputs).await();
      assertSame(target.level(1).read(), colours(0, 0x0A141E28));
    }
  }

  @Test
  void aCompileErrorHasTheClientsOwnLineNumber() {
    try (RenderStream stream = rig.open()) {
      String body = "out highp vec4 colour;\nvoid main() {\n  colour = missing;\n}\n";
      assertRefused(Reason.INVALID_SHADER, stream.createShader(body), "0:3(", "missing");
      assertRefused(Reason.INVALID_SHADER, stream.createShader("#version 300 es\n" + body), "0:4(");
      assertRefused(Reason.INVALID_SHADER, stream.createShader(""));
      assertRefused(Reason.INVALID_SHADER, stream.createShader("void main() {}"), "out vec4");
      assertRefused(
          Reason.INVALID_SHADER,
          stream.createShader("uniform B { vec4 v; }; out vec4 c; void main() { c = v; }"),
          "block");
    }
  }

  @Test
  void aRunIsRefusedBeforeItChangesAnything() {
    try (RenderStream stream = rig.open()) {
      StreamShader shader =
          stream.createShader(
              "uniform vec2 at; uniform sampler2D t; out vec4 c; void main() { c = texture(t, at); }");
      StreamTexture target = filled(stream, TextureSpec.of(TextureFormat.R8, 1, 1), 7);
      StreamTexture input = filled(stream, TextureSpec.of(TextureFormat.R8, 1, 1), 9);
      StreamTexture cube = stream.createTexture(TextureSpec.cube(TextureFormat.R8, 1));
      StreamTexture blocks = stream.createTexture(TextureSpec.of(TextureFormat.ETC2_RGB8, 4, 4));
      Reason invalid = Reason.INVALID_ARGUMENT;
      assertRefused(invalid, shader.run(target, Map.of()), "sampler");
      assertRefused(invalid, shader.run(target, Map.of("t", target)), "target");
      assertRefused(invalid, shader.run(target, Map.of("t", cube)), "CUBE");
      assertRefused(invalid, shader.run(target, Map.of("t", input, "at", 1)), "at", "2");
      assertRefused(Reason.OUT_OF_BOUNDS, shader.run(target, 1, 0, Map.of("t", input)), "level");
      assertRefused(Reason.OUT_OF_BOUNDS, shader.run(target, 0, 1, Map.of("t", input)), "z");
      assertRefused(Reason.UNSUPPORTED_FEATURE, shader.run(blocks, Map.of("t", input)));
      assertThat(bytesOf(target.read()).get(0)).isEqualTo((byte) 7);
      shader.run(target, Map.of("t", input));
      assertThat(bytesOf(target.read()).get(0)).isEqualTo((byte) 9);
    }
  }

  /** The pixels that a surface covers. */
  private static long covered(RenderStream stream) {
    IntBuffer depths = bytesOf(stream.pixels().withChannel(Channel.DEPTH).read()).asIntBuffer();
    return IntStream.range(0, depths.limit()).filter(i -> depths.get(i) != 0).count();
  }

  private static ByteBuffer indices(int... values) {
    return colours(IntStream.of(values).map(Integer::reverseBytes).toArray());
  }

  private static StreamTexture filled(RenderStream stream, TextureSpec spec, int... texels) {
    ByteBuffer bytes = ByteBuffer.allocate(texels.length);
    IntStream.of(texels).forEach(texel -> bytes.put((byte) texel));
    StreamTexture texture = stream.createTexture(spec);
    texture.write(bytes.flip());
    return texture;
  }
}
