package dev.framewire.server.importer.cad;

import dev.framewire.internal.NameSearch;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.reader.ModelInput;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A STEP file and the uploaded files that it names, each rewritten for the converter. */
final class StepAssembly {
  private static final int MAX_DEPTH = 64;

  private final ModelInput input;
  private final Warnings warnings;
  private final List<ByteBuffer> files = new ArrayList<>();
  private final Map<String, Integer> indices = new HashMap<>();
  private final Set<String> open = new HashSet<>();
  private final List<Failure> unresolved = new ArrayList<>();
  private @Nullable Failure refusal;

  StepAssembly(ModelInput input, Warnings warnings) {
    this.input = input;
    this.warnings = warnings;
    add(input.name(), input.bytes());
    input.files().askClient();
    if (refusal != null) {
      throw refusal;
    }
  }

  /** In the order of {@link OpenCascade#fileName}. */
  List<ByteBuffer> files() {
    return files;
  }

  /** An assembly that comes out empty most likely lacks its parts. */
  Failure explain(Failure failure) {
    boolean empty =
        failure.reason() == Reason.NO_GEOMETRY || failure.reason() == Reason.INVALID_MODEL;
    return empty && !unresolved.isEmpty() ? unresolved.get(0) : failure;
  }

  private int add(String name, ByteBuffer bytes) {
    if (open.size() == MAX_DEPTH) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          "depth of STEP files that name each other",
          MAX_DEPTH + 1,
          "at most " + MAX_DEPTH);
    }
    int index = files.size();
    files.add(bytes);
    indices.put(name, index);
    open.add(name);
    files.set(
        index,
        StepText.rewrite(name, bytes, reference -> resolve(name, reference), input.budget()));
    open.remove(name);
    return index;
  }

  /** The name that the converter gets for a reference; empty if it is to open nothing. */
  private String resolve(String from, String reference) {
    if (reference.isBlank()) {
      return "";
    }
    boolean outside =
        NameSearch.isAbsolute(reference)
            || NameSearch.normalize(SideFiles.folderOf(from) + reference).startsWith("..");
    boolean part = CadReader.STEP.format().matchesName(reference);
    // CAD systems write the paths of their own disks. Such a part counts if it is beside the file.
    String found =
        part ? input.files().find(from, outside ? SideFiles.fileName(reference) : reference) : null;
    if (found == null || (outside && found.equals(from))) {
      refuse(reference, outside, part);
      return "";
    } else if (found.equals(from)) {
      return "";
    } else if (open.contains(found)) {
      throw BadModel.because(
          "the STEP files form a cycle: " + Text.quote(found) + " includes itself");
    }
    Integer known = indices.get(found);
    return OpenCascade.fileName(known == null ? add(found, input.files().open(found)) : known);
  }

  /** A name that is no STEP file's may be that of a drawing, which no picture needs. */
  private void refuse(String reference, boolean outside, boolean part) {
    if (outside) {
      Failure failure =
          BadModel.because(
              "the STEP file names "
                  + Text.quote(reference)
                  + ", which is outside the model's own files");
      unresolved.add(0, failure);
      refusal = part ? failure : refusal;
    } else if (part) {
      warnings.missing("part", reference);
      unresolved.add(
          new Failure(Reason.FILE_MISSING, "the part " + Text.quote(reference) + " was not found"));
    }
    if (unresolved.size() > 1) {
      unresolved.remove(1);
    }
  }
}
