package dev.framewire.client;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An equirectangular picture that lights a scene: a Radiance .hdr or an ordinary image. It is
 * immutable, and works with any client. A call sends it when the server lacks it.
 */
public final class Environment {
  private final Asset asset;

  private Environment(Asset asset) {
    this.asset = asset;
  }

  /**
   * Reads a file.
   *
   * @throws FramewireException if it cannot be read
   */
  public static Environment of(Path file) {
    return new Environment(Asset.of(file));
  }

  /** Copies a file's bytes. */
  public static Environment of(byte[] file) {
    return new Environment(Asset.of(file.clone()));
  }

  Asset asset() {
    return asset;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Environment that && asset.digest().equals(that.asset.digest());
  }

  @Override
  public int hashCode() {
    return asset.digest().hashCode();
  }
}
