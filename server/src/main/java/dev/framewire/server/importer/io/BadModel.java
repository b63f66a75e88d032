package dev.framewire.server.importer.io;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;

/** The errors for a file that breaks its format's rules. */
public final class BadModel {
  private BadModel() {}

  public static Failure because(String message) {
    return new Failure(Reason.INVALID_MODEL, message);
  }

  public static Failure expected(String field, Object value, String expected) {
    return Failure.expected(Reason.INVALID_MODEL, field, value, expected);
  }

  public static Failure truncated(String what, long has, long needs) {
    return because(what + " is truncated: it has " + has + " bytes and needs " + needs);
  }

  /** For an index that is not below {@code count}. */
  public static Failure index(String field, Object value, long count) {
    return expected(
        field, value, count == 0 ? "none, as there is nothing to refer to" : "0 to " + (count - 1));
  }
}
