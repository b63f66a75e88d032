package dev.framewire.examples;

import dev.framewire.client.Delivery;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.View;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;

/** Plays video on a material. Arguments: HOST:PORT MODEL MATERIAL FOLDER. */
final class StreamingTexture {
  private static final int SIDE = 256;

  private StreamingTexture() {}

  public static void main(String[] args) throws IOException {
    var options = StreamOptions.of(View.of(640, 480)).withDelivery(Delivery.EVERY_FRAME);
    List<StreamFrame> frames = new ArrayList<>();
    try (var client = FramewireClient.connect(args[0]);
        RenderStream stream = client.open(Path.of(args[1])).openStream(options, frames::add)) {
      StreamTexture screen = stream.texture(args[2], SIDE, SIDE);
      ByteBuffer video = ByteBuffer.allocateDirect(4 * SIDE * SIDE);
      for (int frame = 0; frame < 12; frame++) {
        // Neither call waits for the server, and the buffer is free again at once.
        screen.write(stripes(video, frame));
        stream.draw();
      }
    }
    Path folder = Files.createDirectories(Path.of(args[3]));
    for (StreamFrame frame : frames) {
      ImageIO.write(frame.toImage(), "png", folder.resolve(frame.index() + ".png").toFile());
    }
  }

  private static ByteBuffer stripes(ByteBuffer rgba, int frame) {
    for (int i = 0; i < SIDE * SIDE; i++) {
      rgba.putInt(4 * i, (i % SIDE + 4 * frame) % 64 < 32 ? 0xFF2060FF : 0x10C0FFFF);
    }
    return rgba;
  }
}
