package dev.framewire.server.importer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.UpAxis;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a model's bytes into a {@link Scene}. Thread-safe. */
public final class Importer implements AutoCloseable {
  private final Limits limits;

  public Importer(Limits limits) {
    this.limits = limits;
  }

  /** The values of {@link Scene#format}. */
  public static List<String> formats() {
    return List.of("gltf");
  }

  public static List<String> gltfExtensions() {
    return GltfExtensions.SUPPORTED;
  }

  /**
   * Imports on the calling thread. The scene's images may be views of the given buffers, which must
   * stay valid for as long as it is used.
   *
   * @param up overrides the file's own up axis
   * @throws FilesNeeded if the client should be asked for more files
   * @throws Failure if the model cannot be used
   */
  public Scene load(ModelFiles model, @Nullable UpAxis up, Cancellation cancellation) {
    var budget = new Budget(limits, cancellation);
    SideFiles files = SideFiles.of(model, budget);
    var scene = new SceneBuilder(budget);
    GltfReader.read(
        new Source(model.root(), files.open(model.root()), files, budget),
        scene,
        streams -> {
          throw new Failure(Reason.UNSUPPORTED_EXTENSION, GltfExtensions.DRACO);
        });
    files.askClient();
    return scene.build("gltf", up == null ? UpAxis.Y : up);
  }

  @Override
  public void close() {}
}
