package dev.framewire.internal;

import java.util.Objects;

/** The release that this is. */
public final class Version {
  private Version() {}

  /** Such as {@code 1.0.0}. Classes that are not in their jar have no release. */
  public static String get() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "unreleased");
  }
}
