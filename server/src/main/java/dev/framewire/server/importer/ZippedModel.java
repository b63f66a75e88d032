package dev.framewire.server.importer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Picks the model out of a zip. */
final class ZippedModel {
  /** Of one model in several formats, the earlier ones bring more of it. */
  private static final List<String> PREFERRED =
      List.of("glb", "gltf", "vrm", "fbx", "obj", "dae", "zae", "3mf", "ply", "stl", "zip");

  /** With no telling name, the content of this many of the largest files is looked at. */
  private static final int MAX_SNIFFED = 8;

  private ZippedModel() {}

  /**
   * The model, with the zip's files as its side files.
   *
   * @param around files of the zips that hold this one, to which this one's are added
   */
  static ModelInput open(
      Zip zip, Map<String, Supplier<ByteBuffer>> around, Budget budget, Warnings warnings) {
    around.putAll(zip.files());
    SideFiles files = SideFiles.closed(around, budget);
    var names = new ArrayList<>(zip.sizes().keySet());
    names.sort(
        Comparator.comparingInt(ZippedModel::rank)
            .thenComparingInt(name -> name.split("/").length)
            .thenComparing(zip.sizes()::get, Comparator.reverseOrder()));
    if (!names.isEmpty() && rank(names.get(0)) < PREFERRED.size()) {
      String chosen = names.get(0);
      long others =
          names.stream()
              .filter(name -> rank(name) < PREFERRED.indexOf("zip"))
              .filter(name -> !SideFiles.stem(name).equals(SideFiles.stem(chosen)))
              .count();
      if (others > 0) {
        warnings.add(
            Warnings.Code.SEVERAL_MODELS,
            "the zip holds " + (others + 1) + " models; only " + Text.quote(chosen) + " is used");
      }
      return new ModelInput(chosen, files.open(chosen), files, budget);
    }
    for (String name : names.subList(0, Math.min(names.size(), MAX_SNIFFED))) {
      if (Format.ofContent(files.open(name), budget) != null) {
        return new ModelInput(name, files.open(name), files, budget);
      }
    }
    throw new Failure(
        Reason.UNSUPPORTED_FORMAT, "the zip holds no model (expected: " + Format.NAMES + ")");
  }

  private static int rank(String name) {
    int rank = PREFERRED.indexOf(SideFiles.extension(name));
    return rank < 0 ? PREFERRED.size() : rank;
  }
}
