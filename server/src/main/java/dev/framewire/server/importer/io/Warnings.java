package dev.framewire.server.importer.io;

import dev.framewire.server.base.Text;
import dev.framewire.server.base.Warning;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The warnings of one import, each once, and no more than a reply can carry. */
public final class Warnings {
  /** The codes are public: docs/formats.md lists them. */
  public enum Code {
    FILE_MISSING,
    INVALID_IMAGE,
    UNSUPPORTED_EXTENSION,
    INVALID_MATERIAL,
    INVALID_GEOMETRY,
    INVALID_ANIMATION,
    SEVERAL_MODELS,
    MORE_WARNINGS
  }

  private static final int MAX_WARNINGS = 100;

  private final Set<Warning> warnings = new LinkedHashSet<>();

  public void add(Code code, String message) {
    var warning = new Warning(code.name(), message);
    if (warnings.size() < MAX_WARNINGS || warnings.contains(warning)) {
      warnings.add(warning);
    } else {
      warnings.add(new Warning(Code.MORE_WARNINGS.name(), "further warnings are left out"));
    }
  }

  public void missing(String kind, String name) {
    add(Code.FILE_MISSING, "the " + kind + " " + Text.quote(name) + " was not found");
  }

  public List<Warning> list() {
    return List.copyOf(warnings);
  }
}
