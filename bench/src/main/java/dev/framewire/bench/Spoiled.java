package dev.framewire.bench;

/** A measurement that does not count, as when a picture is wrong. */
final class Spoiled extends RuntimeException {
  private static final long serialVersionUID = 1;

  Spoiled(String message) {
    super(message);
  }

  static void unless(boolean condition, String problem) {
    if (!condition) {
      throw new Spoiled(problem);
    }
  }
}
