package dev.framewire.server.importer.threemf;

import dev.framewire.server.importer.io.FloatList;

/**
 * Decodes the paint that slicers put on a triangle. It is a tree in hex digits, read from the
 * right. A digit's low two bits count the sides that are cut in half, and its high two bits give
 * the corner to start from; its children follow, last first. A digit that cuts nothing gives a
 * filament.
 */
final class TrianglePaint {
  private static final int MAX_DEPTH = 64;

  /** Takes the pieces. */
  interface Sink {
    /** The filament is counted from 1, and 0 is that of the part. */
    void accept(int a, int b, int c, int filament);
  }

  private final String code;
  private final FloatList positions;
  private final Sink sink;
  private int left;

  private TrianglePaint(String code, FloatList positions, Sink sink) {
    this.code = code;
    this.positions = positions;
    this.sink = sink;
    left = code.length();
  }

  /** Adds new vertices to the positions. What a broken code leaves open is unpainted. */
  static void split(String code, int[] corners, FloatList positions, Sink sink) {
    new TrianglePaint(code, positions, sink).visit(0, corners);
  }

  private int digit() {
    return left == 0 ? 0 : Math.max(0, Character.digit(code.charAt(--left), 16));
  }

  private void visit(int depth, int... corners) {
    int digit = depth < MAX_DEPTH ? digit() : 0;
    int high = digit >> 2;
    if ((digit & 3) == 0) {
      sink.accept(corners[0], corners[1], corners[2], high < 3 ? high : extendedFilament());
      return;
    }
    int a = corners[high % 3];
    int b = corners[(high + 1) % 3];
    int c = corners[(high + 2) % 3];
    if ((digit & 3) == 1) {
      int bc = midpoint(b, c);
      visit(depth + 1, bc, c, a);
      visit(depth + 1, a, b, bc);
      return;
    }
    int ab = midpoint(a, b);
    int ca = midpoint(c, a);
    if ((digit & 3) == 2) {
      visit(depth + 1, b, c, ca);
      visit(depth + 1, ab, b, ca);
    } else {
      int bc = midpoint(b, c);
      visit(depth + 1, ab, bc, ca);
      visit(depth + 1, bc, c, ca);
      visit(depth + 1, ab, b, bc);
    }
    visit(depth + 1, a, ab, ca);
  }

  /** From the third on, further digits are added up for as long as they are 15. */
  private int extendedFilament() {
    int filament = 3;
    int more;
    do {
      more = digit();
      filament += more;
    } while (more == 15 && filament < 256);
    return filament;
  }

  private int midpoint(int a, int b) {
    for (int axis = 0; axis < 3; axis++) {
      positions.add((positions.get(a * 3 + axis) + positions.get(b * 3 + axis)) / 2);
    }
    return positions.size() / 3 - 1;
  }
}
