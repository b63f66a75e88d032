package dev.framewire.client;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An equirectangular picture that lights a scene: a Radiance .hdr, an OpenEXR file or an ordinary
 * image. It is immutable, and works with any client. A call sends it when the server lacks it.
 */
public final class Environment {
  /** A view with only the environment set. */
  private final dev.framewire.v1.View proto;

  private final List<Asset> assets;

  private Environment(dev.framewire.v1.View.Builder proto, List<Asset> assets) {
    this.proto = proto.build();
    this.assets = assets;
  }

  /**
   * Reads a file.
   *
   * @throws FramewireException if it cannot be read
   */
  public static Environment of(Path file) {
    return of(Asset.of(file));
  }

  /** Copies a file's bytes. */
  public static Environment of(byte[] file) {
    return of(Asset.of(file.clone()));
  }

  private static Environment of(Asset file) {
    return new Environment(
        dev.framewire.v1.View.newBuilder().setEnvironment(file.digest()), List.of(file));
  }

  /** Names a file in one of the server's sources, as {@code NAME/PATH}. */
  public static Environment inSource(String path) {
    return new Environment(
        dev.framewire.v1.View.newBuilder()
            .setEnvironmentPath(SceneFiles.sourcePath("environment", path)),
        List.of());
  }

  dev.framewire.v1.View.Builder applyTo(dev.framewire.v1.View.Builder view) {
    return view.clearEnvironment().clearEnvironmentPath().mergeFrom(proto);
  }

  List<Asset> assets() {
    return assets;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Environment that && proto.equals(that.proto);
  }

  @Override
  public int hashCode() {
    return proto.hashCode();
  }
}
