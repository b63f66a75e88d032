package dev.framewire.server.importer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns a model's bytes into a {@link Scene}. Thread-safe. FBX, COLLADA and Draco are read in child
 * processes, which {@link #close} ends.
 */
public final class Importer implements AutoCloseable {
  /** Model sites put the author's zip inside their own, and that may hold a 3MF. */
  private static final int MAX_NESTED_ZIPS = 3;

  private final Limits limits;
  private final ChildPool children;

  public Importer(Limits limits) {
    this.limits = limits;
    this.children = new ChildPool(limits);
  }

  /** The values of {@link Scene#format}. */
  public static List<String> formats() {
    return Arrays.stream(Format.values()).map(format -> format.id).toList();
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
    if (!model.files().containsKey(model.root())) {
      throw Failure.invalid("root", Text.quote(model.root()), "the name of one of the files");
    }
    var budget = new Budget(limits, cancellation);
    SideFiles files = SideFiles.of(model, budget);
    var scene = new SceneBuilder(budget);
    var source = new ModelInput(model.root(), files.open(model.root()), files, budget);
    Format format = read(source, up != null, scene);
    files.askClient();
    // Assimp has already turned FBX and COLLADA, unless it was told not to.
    UpAxis own = format == Format.STL || format == Format.THREE_MF ? UpAxis.Z : UpAxis.Y;
    return scene.build(format.id, up == null ? own : up);
  }

  private Format read(ModelInput upload, boolean keepAxes, SceneBuilder scene) {
    Budget budget = upload.budget();
    ModelInput source = upload;
    var zipped = new HashMap<String, Supplier<ByteBuffer>>();
    for (int depth = 1; Zip.isZip(source.bytes()); depth++) {
      if (depth > MAX_NESTED_ZIPS) {
        throw Failure.expected(
            Reason.LIMIT_EXCEEDED, "zips inside each other", depth, "at most " + MAX_NESTED_ZIPS);
      }
      Zip zip = Zip.open(source.bytes(), budget);
      if (ThreeMfReader.isPackage(zip)) {
        ThreeMfReader.read(zip, scene, budget);
        return Format.THREE_MF;
      }
      source = ZippedModel.open(zip, zipped, budget, scene.warnings);
    }
    Format format = Format.of(source);
    switch (format) {
      case GLTF -> GltfReader.read(source, scene, streams -> decodeDraco(streams, budget));
      case OBJ -> ObjReader.read(source, scene);
      case STL -> StlReader.read(source, scene);
      case PLY -> PlyReader.read(source, scene);
      default -> ChildReader.read(source, format, keepAxes, children, scene);
    }
    return format;
  }

  private List<DracoDecoder.Decoded> decodeDraco(
      List<DracoDecoder.Encoded> streams, Budget budget) {
    return children
        .call(new ChildMessage.DecodeDraco(streams), ChildMessage.Geometry.class, budget)
        .streams();
  }

  @Override
  public void close() {
    children.close();
  }
}
