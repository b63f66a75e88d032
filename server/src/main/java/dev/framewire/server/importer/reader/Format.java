package dev.framewire.server.importer.reader;

import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.scene.UpAxis;
import java.util.List;

/**
 * What the importer knows of a format without reading a file.
 *
 * @param id as {@code inspect} and the capabilities report it
 * @param name for messages
 * @param extensions in lower case and without the leading dot, the preferred one first
 * @param upAxis unless the file states its own; see {@code SceneBuilder.setUpAxis}
 */
public record Format(String id, String name, List<String> extensions, UpAxis upAxis) {
  /** True if the file's name has one of this format's extensions. */
  public boolean matchesName(String file) {
    return extensions.stream().anyMatch(extension -> SideFiles.hasExtension(file, extension));
  }
}
