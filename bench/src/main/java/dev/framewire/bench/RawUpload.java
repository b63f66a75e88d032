package dev.framewire.bench;

import dev.framewire.client.Delivery;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import java.nio.ByteBuffer;
import java.util.Random;

/** Raw 1080p updates from the SDK into a texture. */
final class RawUpload implements Benchmark {
  @Override
  public Result run(Site site) throws Exception {
    byte[] noise = new byte[RawStream.BYTES];
    new Random(1).nextBytes(noise);
    ByteBuffer pixels = ByteBuffer.allocateDirect(RawStream.BYTES).put(noise).flip();
    StreamOptions options = StreamOptions.of(View.thumbnail(16)).withDelivery(Delivery.EVERY_FRAME);
    try (var server = new ServerProcess(site);
        FramewireClient client = server.connect();
        RenderStream stream = client.emptyScene().openStream(options, frame -> {})) {
      StreamTexture texture =
          stream.createTexture(
              TextureSpec.of(TextureFormat.RGBA8, RawStream.WIDTH, RawStream.HEIGHT));
      Result result =
          RawStream.compare(
              site,
              () -> {
                for (int i = 0; i < RawStream.FRAMES; i++) {
                  texture.write(pixels.putLong(0, pixels.getLong(0) + 1).duplicate());
                }
                stream.sync();
              });
      Spoiled.unless(
          texture.read().join().bytes().equals(pixels), "the texture is not the last update");
      return result;
    }
  }
}
