package dev.framewire.server.importer.reader;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Encodings;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.process.ChildPool;
import java.nio.ByteBuffer;

/**
 * The file that a reader works on, and what it needs around it.
 *
 * @param bytes direct, shared and little-endian; read them by index
 * @param upOverridden true if the request names the up axis, so the reader must not apply the
 *     file's
 */
public record ModelInput(
    String name,
    ByteBuffer bytes,
    SideFiles files,
    Budget budget,
    ChildPool children,
    boolean upOverridden) {
  /** The same import, continued with an unpacked or converted file. */
  public ModelInput withFile(String newName, ByteBuffer newBytes, SideFiles newFiles) {
    return new ModelInput(newName, Bytes.view(newBytes), newFiles, budget, children, upOverridden);
  }

  /** The start of the file, as {@link ModelReader#detect} gets it. */
  public String head() {
    return Encodings.head(bytes, budget);
  }
}
