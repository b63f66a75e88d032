package dev.framewire.examples;

import dev.framewire.client.Camera;
import dev.framewire.client.Delivery;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.MeshSpec;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.StreamShader;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;

/**
 * Renders to a vertex array: a shader's pixels become the vertices of a wave, without leaving the
 * device. The server needs {@code --allow-shaders}. Arguments: HOST:PORT FOLDER.
 */
final class HeightField {
  private static final int SIDE = 128;
  private static final int INDICES = 6 * (SIDE - 1) * (SIDE - 1);
  private static final String WAVE =
      """
      uniform float time;
      in vec2 uv;
      out vec4 position;
      void main() {
        vec2 p = uv * 2.0 - 1.0;
        position = vec4(p.x, 0.2 * exp(-2.0 * dot(p, p)) * cos(12.0 * length(p) - time), p.y, 1.0);
      }
      """;

  private HeightField() {}

  public static void main(String[] args) throws IOException {
    View view = View.of(640, 480).withCamera(Camera.orbit(30, 55, 4.4).withTarget(0, -0.15, 0));
    var options = StreamOptions.of(view).withDelivery(Delivery.EVERY_FRAME);
    List<StreamFrame> frames = new ArrayList<>();
    try (var client = FramewireClient.connect(args[0]);
        RenderStream stream = client.emptyScene().openStream(options, frames::add)) {
      StreamShader wave = stream.createShader(WAVE);
      StreamTexture target =
          stream.createTexture(TextureSpec.of(TextureFormat.RGBA32F, SIDE, SIDE));
      StreamBuffer vertices = stream.createBuffer(16L * SIDE * SIDE);
      StreamBuffer indices = stream.createBuffer(4L * INDICES);
      indices.write(0, grid());
      stream.createMesh(
          MeshSpec.triangles(SIDE * SIDE)
              .withPositions(vertices, 0, 16)
              .withIndices(indices, 0, INDICES)
              .withColor(0.05f, 0.3f, 0.7f, 1));
      for (int frame = 0; frame < 12; frame++) {
        wave.run(target, Map.of("time", frame * Math.PI / 6));
        target.level(0).readInto(vertices, 0);
        stream.draw();
      }
    }
    Path folder = Files.createDirectories(Path.of(args[1]));
    for (StreamFrame frame : frames) {
      ImageIO.write(frame.toImage(), "png", folder.resolve(frame.index() + ".png").toFile());
    }
  }

  private static ByteBuffer grid() {
    ByteBuffer indices = ByteBuffer.allocate(4 * INDICES).order(ByteOrder.LITTLE_ENDIAN);
    for (int cell = 0; cell < INDICES / 6; cell++) {
      for (int corner : new int[] {0, SIDE, 1, 1, SIDE, SIDE + 1}) {
        indices.putInt(cell + cell / (SIDE - 1) + corner);
      }
    }
    return indices.flip();
  }
}
