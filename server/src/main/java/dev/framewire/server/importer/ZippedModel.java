package dev.framewire.server.importer;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.io.Zip;
import dev.framewire.server.importer.reader.ModelInput;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Picks the model out of a zip. */
final class ZippedModel {
  /** Best first. A zip inside the zip is the last resort. */
  private static final List<String> PREFERRED = ModelReaders.ALL_EXTENSIONS;

  /** With no telling name, the content of this many of the largest files is looked at. */
  private static final int MAX_SNIFFED = 8;

  private ZippedModel() {}

  /**
   * The model, with the zip's files as its side files.
   *
   * @param around files of the zips that hold this one, to which this one's are added
   */
  static ModelInput open(
      ModelInput input, Zip zip, Map<String, Supplier<ByteBuffer>> around, Warnings warnings) {
    around.putAll(zip.files());
    SideFiles files = SideFiles.closed(around, input.budget());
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
      // The other models beside a scene file are its parts.
      if (others > 0 && !SideFiles.hasExtension(chosen, "scene.json")) {
        warnings.add(
            Warnings.Code.SEVERAL_MODELS,
            "the zip holds " + (others + 1) + " models; only " + Text.quote(chosen) + " is used");
      }
      return input.withFile(chosen, files.open(chosen), files);
    }
    for (String name : names.subList(0, Math.min(names.size(), MAX_SNIFFED))) {
      ModelInput candidate = input.withFile(name, files.open(name), files);
      if (ModelReaders.detect(candidate) != null) {
        return candidate;
      }
    }
    throw ModelReaders.unsupported("the zip holds no model");
  }

  private static int rank(String name) {
    int rank = 0;
    while (rank < PREFERRED.size() && !SideFiles.hasExtension(name, PREFERRED.get(rank))) {
      rank++;
    }
    return rank;
  }
}
