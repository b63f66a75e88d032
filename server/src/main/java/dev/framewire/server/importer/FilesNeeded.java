package dev.framewire.server.importer;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import java.util.Collection;
import java.util.List;

/**
 * The model names files that the client may have. The import is run again once each name is among
 * the {@link ModelFiles#files}, exactly as it is here, or among the {@link ModelFiles#absent}.
 */
public final class FilesNeeded extends Failure {
  private static final long serialVersionUID = 1;

  private final transient List<String> names;

  public FilesNeeded(Collection<String> names) {
    super(Reason.FILE_MISSING, "the model needs " + names.size() + " more files");
    this.names = List.copyOf(names);
  }

  public List<String> names() {
    return names;
  }
}
