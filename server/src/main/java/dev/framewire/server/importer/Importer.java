package dev.framewire.server.importer;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.gltf.GltfExtensions;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Gzip;
import dev.framewire.server.importer.io.ImportMemory;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.process.ChildPool;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.UpAxis;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns a model's bytes into a {@link Scene}. Thread-safe. Native parsers run in child processes,
 * which {@link #close} ends.
 */
public final class Importer implements AutoCloseable {
  /** Model sites put the author's zip inside their own, and that may hold a 3MF. */
  private static final int MAX_NESTED_ZIPS = 3;

  private final Limits limits;
  private final ChildPool children;
  private final ImportMemory memory;

  public Importer(Limits limits) {
    this.limits = limits;
    this.children = new ChildPool(limits);
    this.memory = children.memory();
  }

  /** The values of {@link Scene#format}. */
  public static List<String> formats() {
    return ModelReaders.ALL.stream()
        .filter(ModelReader::isAvailable)
        .map(reader -> reader.format().id())
        .toList();
  }

  /** The endings by which models are found in a folder: in lower case, without the leading dot. */
  public static List<String> extensions() {
    return ModelReaders.ALL_EXTENSIONS;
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
    try (var budget = new Budget(limits, cancellation, memory)) {
      SideFiles files = sideFiles(model, budget);
      var scene = new SceneBuilder(budget);
      var input =
          new ModelInput(
              model.root(), files.open(model.root()), files, budget, children, up != null);
      Format format = read(input, scene).format();
      files.askClient();
      return scene.build(format.id(), up != null ? up : scene.upAxisOr(format.upAxis()));
    }
  }

  private static SideFiles sideFiles(ModelFiles model, Budget budget) {
    budget.check(Limit.FILES, model.files().size(), "files");
    var files = new HashMap<String, Supplier<ByteBuffer>>();
    model.files().forEach((name, bytes) -> files.put(name, () -> bytes));
    return new SideFiles(
        files,
        name -> !model.complete() && !model.absent().contains(name),
        FilesNeeded::new,
        budget);
  }

  /** Unpacks the upload until a reader takes it, and returns that reader. */
  private static ModelReader read(ModelInput upload, SceneBuilder scene) {
    Budget budget = upload.budget();
    ModelInput input = upload;
    var zipped = new HashMap<String, Supplier<ByteBuffer>>();
    for (int depth = 1; Zip.isZip(input.bytes()) || Gzip.isGzip(input.bytes()); depth++) {
      if (depth > MAX_NESTED_ZIPS) {
        throw Failure.expected(
            Reason.LIMIT_EXCEEDED, "zips inside each other", depth, "at most " + MAX_NESTED_ZIPS);
      }
      if (Gzip.isGzip(input.bytes())) {
        input =
            input.withFile(
                Gzip.innerName(input.name()), Gzip.expand(input.bytes(), budget), input.files());
        continue;
      }
      Zip zip = Zip.open(input.bytes(), budget);
      for (ModelReader reader : ModelReaders.ALL) {
        String root = reader.rootEntry(zip, budget);
        if (root != null) {
          SideFiles entries = SideFiles.closed(zip.files(), budget);
          reader.read(input.withFile(root, entries.open(root), entries), scene);
          return reader;
        }
      }
      input = ZippedModel.open(input, zip, zipped, scene.warnings);
    }
    String name = Text.quote(input.name());
    if (input.bytes().limit() == 0) {
      throw BadModel.because(name + " is empty");
    }
    ModelReader reader = ModelReaders.detect(input);
    if (reader == null) {
      throw ModelReaders.unsupported("the content of " + name + " is in no known model format");
    }
    reader.read(input, scene);
    return reader;
  }

  @Override
  public void close() {
    children.close();
  }
}
