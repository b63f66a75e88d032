package dev.framewire.examples;

import dev.framewire.client.Channel;
import dev.framewire.client.Delivery;
import dev.framewire.client.FramePixels;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Readback;
import dev.framewire.client.Region;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.View;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** Works on one half of a depth map while the other is on its way. Arguments: HOST:PORT MODEL. */
final class AsyncReadback {
  private AsyncReadback() {}

  public static void main(String[] args) {
    var options = StreamOptions.of(View.of(1280, 720)).withDelivery(Delivery.EVERY_FRAME);
    try (var client = FramewireClient.connect(args[0]);
        RenderStream stream = client.open(Path.of(args[1])).openStream(options)) {
      FramePixels depth = stream.pixels().withChannel(Channel.DEPTH);
      CompletableFuture<Readback> top = depth.withRegion(new Region(0, 0, 1280, 360)).read();
      CompletableFuture<Readback> bottom = depth.withRegion(new Region(0, 360, 1280, 360)).read();
      System.out.println("top: " + covered(top.join()) + " pixels show the model");
      System.out.println("bottom: " + covered(bottom.join()) + " pixels show the model");
    }
  }

  private static int covered(Readback half) {
    FloatBuffer depths = half.bytes().asFloatBuffer();
    int count = 0;
    while (depths.hasRemaining()) {
      count += depths.get() > 0 ? 1 : 0;
    }
    half.release();
    return count;
  }
}
