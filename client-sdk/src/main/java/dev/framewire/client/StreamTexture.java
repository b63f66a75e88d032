package dev.framewire.client;

import dev.framewire.v1.Command;
import dev.framewire.v1.GenerateMipmaps;
import dev.framewire.v1.ReadTexture;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A texture on the server. Its bytes start as zeros. Row 0 is the top of an image on a material.
 */
public final class StreamTexture extends StreamResource {
  StreamTexture(CommandLog log, Receipt created) {
    super(log, created);
  }

  /** Writes all of level 0 from tightly packed texels, as {@link Texels#write} does. */
  public Receipt write(ByteBuffer texels) {
    return level(0).write(texels);
  }

  /** Writes a rectangle of level 0 from tightly packed texels. */
  public Receipt write(Region region, ByteBuffer texels) {
    return level(0).withRegion(region).write(texels);
  }

  /** Reads all of level 0, tightly packed. */
  public CompletableFuture<Readback> read() {
    return level(0).read();
  }

  /** One mipmap level, for any other write or read. */
  public Texels level(int level) {
    return new Texels(this, ReadTexture.newBuilder().setTexture(id()).setLevel(level).build());
  }

  /** Fills the other levels from level 0. Not for compressed formats. */
  public Receipt generateMipmaps() {
    return log()
        .send(
            Command.newBuilder().setGenerateMipmaps(GenerateMipmaps.newBuilder().setTexture(id())),
            List.of(this));
  }
}
