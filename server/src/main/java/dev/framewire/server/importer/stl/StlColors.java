package dev.framewire.server.importer.stl;

import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Bytes;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.scene.Factor;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The colours that two conventions keep in a face's attribute word, as 5 bits a channel.
 * Materialise Magics puts {@code COLOR=} and a default in the header, and clears the top bit of a
 * face with its own colour. VisCAM and SolidView set that bit, and have the channels in the other
 * order.
 */
final class StlColors {
  private static final String MAGICS = "COLOR=";
  private static final int TOP_BIT = 0x8000;

  /** On every face alike, these are uninitialised memory and no colour. */
  private static final Set<Integer> FILLERS = Set.of(0, 0x2020, TOP_BIT, 0xcccc, 0xcdcd, 0xffff);

  private final ByteBuffer bytes;
  private final int faces;
  private final boolean magics;
  private final float[] fallback;
  private final boolean varies;

  private StlColors(ByteBuffer bytes, int faces, int headerColor, boolean varies) {
    this.bytes = bytes;
    this.faces = faces;
    this.varies = varies;
    magics = headerColor >= 0;
    fallback = ClassicMaterial.UNPAINTED.vector(Factor.BASE_COLOR).clone();
    for (int c = 0; magics && bytes.getInt(headerColor) != 0 && c < 3; c++) {
      fallback[c] = Floats.linear((bytes.get(headerColor + c) & 0xff) / 255.0);
    }
  }

  /** Null if the file follows neither convention. Other writers leave anything in the word. */
  static @Nullable StlColors of(ByteBuffer bytes, int faces) {
    if (faces == 0) {
      return null;
    }
    int marker = Bytes.head(bytes, BinaryStl.HEADER_BYTES - 8).indexOf(MAGICS);
    int first = BinaryStl.attribute(bytes, 0);
    boolean varies = false;
    for (int face = 0; face < faces; face++) {
      int word = BinaryStl.attribute(bytes, face);
      if (marker < 0 && word != 0 && word < TOP_BIT) {
        return null;
      }
      varies |= word != first;
    }
    if (!varies
        && FILLERS.contains(first)
        && (marker < 0 || bytes.getInt(marker + MAGICS.length()) == 0)) {
      return null;
    }
    return new StlColors(bytes, faces, marker < 0 ? -1 : marker + MAGICS.length(), varies);
  }

  /** The colour of the whole part, or null if its faces differ. */
  float @Nullable [] uniform() {
    int word = BinaryStl.attribute(bytes, 0);
    return varies ? null : FILLERS.contains(word) ? fallback : decode(word);
  }

  /** Linear RGBA for each corner of each face. */
  float[] byCorner(Budget budget) {
    float[] colors = budget.floats(faces * 12L);
    var known = new float[1 << 16][];
    for (int corner = 0; corner < faces * 3; corner++) {
      int word = BinaryStl.attribute(bytes, corner / 3);
      if (known[word] == null) {
        known[word] = decode(word);
      }
      System.arraycopy(known[word], 0, colors, corner * 4, 4);
    }
    return colors;
  }

  private float[] decode(int word) {
    if (magics == (word >= TOP_BIT)) {
      return fallback;
    }
    float[] color = {0, 0, 0, 1};
    for (int c = 0; c < 3; c++) {
      color[c] = Floats.linear(((word >> (5 * (magics ? c : 2 - c))) & 31) / 31.0);
    }
    return color;
  }
}
