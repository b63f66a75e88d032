package dev.framewire.server.render.lighting;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.codec.HdrImage;
import dev.framewire.server.codec.decode.Images;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The light that surrounds a scene. Thread-safe. */
public final class Environment {
  /** A panorama is halved until it is no wider and no higher than this. */
  private static final int MAX_SIDE = 4096;

  private static final Environment STUDIO = new Environment(null);

  /** Null for the studio, which is quicker to make than to keep. */
  private final @Nullable HdrImage image;

  private Environment(@Nullable HdrImage image) {
    this.image = image;
  }

  /** The built-in photographer's studio. */
  public static Environment studio() {
    return STUDIO;
  }

  /** Reads an equirectangular image. It keeps no reference to {@code encoded}. */
  public static Environment decode(ByteBuffer encoded, Limits limits, Cancellation cancellation) {
    Images.Header header = Images.probe(encoded);
    limits.check(Limit.IMAGE_TEXELS, header.texels(), "texels of the environment");
    cancellation.check();
    int shrink = 0;
    while (Math.max(header.width(), header.height()) >> shrink > MAX_SIDE) {
      shrink++;
    }
    return new Environment(Images.decodeLinear(encoded, shrink));
  }

  /** The memory that it keeps. */
  public long bytes() {
    return image == null ? 0 : 4L * image.rgb().length;
  }

  /** The radiance of a lit sheet behind the model, which only transmissive surfaces show. */
  public double sweep() {
    return isStudio() ? Studio.SWEEP : 0;
  }

  boolean isStudio() {
    return image == null;
  }

  int width() {
    return image == null ? Studio.WIDTH : image.width();
  }

  Panorama panorama() {
    return new Panorama(image == null ? Studio.paint() : image);
  }
}
