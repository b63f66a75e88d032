package dev.framewire.server.importer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.assimp.ColladaReader;
import dev.framewire.server.importer.assimp.DxfReader;
import dev.framewire.server.importer.assimp.FbxReader;
import dev.framewire.server.importer.assimp.SimpleAssimpReader;
import dev.framewire.server.importer.cad.CadReader;
import dev.framewire.server.importer.gltf.GltfReader;
import dev.framewire.server.importer.obj.ObjReader;
import dev.framewire.server.importer.ply.PlyReader;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.importer.reader.ModelReader;
import dev.framewire.server.importer.scenefile.SceneFileReader;
import dev.framewire.server.importer.stl.StlReader;
import dev.framewire.server.importer.threemf.ThreeMfReader;
import dev.framewire.server.importer.usd.UsdReader;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The registry of formats. A file's content decides its format, and its name only breaks a doubt.
 */
final class ModelReaders {
  /** Where a zip holds one model in several formats, the earliest here is used. */
  static final List<ModelReader> ALL =
      List.of(
          new SceneFileReader(),
          new GltfReader(),
          new FbxReader(),
          new ObjReader(),
          new ColladaReader(),
          new ThreeMfReader(),
          new UsdReader(),
          CadReader.STEP,
          CadReader.IGES,
          new PlyReader(),
          new StlReader(),
          SimpleAssimpReader.THREE_DS,
          SimpleAssimpReader.AMF,
          SimpleAssimpReader.OFF,
          new DxfReader());

  /** Every format's extensions, in the order of {@link #ALL}. */
  static final List<String> EXTENSIONS =
      ALL.stream().flatMap(reader -> reader.format().extensions().stream()).toList();

  /** Those, then the same with gzip, and last a zip. */
  static final List<String> ALL_EXTENSIONS =
      Stream.of(
              EXTENSIONS.stream(),
              EXTENSIONS.stream().map(extension -> extension + ".gz"),
              Stream.of("zip"))
          .flatMap(Function.identity())
          .toList();

  private ModelReaders() {}

  /** The reader that best fits a file other than a zip, or null. */
  static @Nullable ModelReader detect(ModelInput input) {
    String head = input.head();
    ModelReader best = null;
    ModelReader.Match bestMatch = ModelReader.Match.NONE;
    for (ModelReader reader : ALL) {
      ModelReader.Match match = reader.detect(input.bytes(), head);
      if (match == ModelReader.Match.CERTAIN) {
        return reader;
      }
      boolean counts =
          match != ModelReader.Match.POSSIBLE || reader.format().matchesName(input.name());
      if (counts && match.compareTo(bestMatch) > 0) {
        best = reader;
        bestMatch = match;
      }
    }
    return best;
  }

  /** The error for a file that no reader takes. */
  static Failure unsupported(String problem) {
    String names =
        ALL.stream().map(reader -> reader.format().name()).collect(Collectors.joining(", "));
    return new Failure(
        Reason.UNSUPPORTED_FORMAT, problem + " (expected: " + names + ", or a zip of one)");
  }
}
