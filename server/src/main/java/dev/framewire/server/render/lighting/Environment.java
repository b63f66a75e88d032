package dev.framewire.server.render.lighting;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.codec.HdrImage;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.scene.ImageBasedLight;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The light that surrounds a scene. Equal environments share their textures. Thread-safe. */
public final class Environment {
  /** A panorama is halved until it is no wider and no higher than this. */
  private static final int MAX_SIDE = 4096;

  private static final Environment STUDIO = new Environment(Studio::paint, Studio.WIDTH, 0, null);

  private final Supplier<HdrImage> image;
  private final int width;
  private final long bytes;

  /** Null for an environment that is cached by itself. */
  private final @Nullable Object owner;

  private Environment(Supplier<HdrImage> image, int width, long bytes, @Nullable Object owner) {
    this.image = image;
    this.width = width;
    this.bytes = bytes;
    this.owner = owner;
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
    HdrImage image = Images.decodeLinear(encoded, shrink);
    return new Environment(() -> image, image.width(), 4L * image.rgb().length, null);
  }

  /** This, or in place of the studio the first image-based light that one of the models has. */
  public Environment orThatOf(Stream<Model> models) {
    return isStudio() ? models.flatMap(Environment::of).findFirst().orElse(this) : this;
  }

  /** The memory that it keeps. */
  public long bytes() {
    return bytes;
  }

  /** The radiance of a lit sheet behind the model, which only transmissive surfaces show. */
  public double sweep() {
    return isStudio() ? Studio.SWEEP : 0;
  }

  public boolean isStudio() {
    return equals(STUDIO);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Environment that && owner() == that.owner();
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(owner());
  }

  /** What its textures are evicted with. */
  Object owner() {
    return owner == null ? this : owner;
  }

  int width() {
    return width;
  }

  Panorama panorama() {
    return new Panorama(image.get());
  }

  private static Stream<Environment> of(Model model) {
    ImageBasedLight light = model.scene().imageLight();
    return light == null
        ? Stream.empty()
        : Stream.of(
            new Environment(() -> CubeMap.toPanorama(light), CubeMap.width(light), 0, model));
  }
}
