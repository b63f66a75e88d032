package dev.framewire.server.importer.ply;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.Floats;
import org.jspecify.annotations.Nullable;

/** The colours of a PLY element's items, in any of the ways that writers name and scale them. */
final class PlyColors {
  /** The constant term of a Gaussian splat's spherical harmonics. */
  private static final double HARMONIC = 0.28209479177387814;

  private final int[] columns;
  private final boolean splat;
  private final boolean integers;
  private final FloatList values;
  private float highest;

  private PlyColors(PlyFile.Element element, int[] columns, Budget budget) {
    this.columns = columns;
    PlyFile.Property red = element.properties().get(columns[0]);
    splat = red.name().equals("f_dc_0");
    integers = red.type().isInteger();
    values = new FloatList(budget);
  }

  /** Null if the element has no colours. */
  static @Nullable PlyColors of(PlyFile.Element element, Budget budget) {
    int[] columns = {
      element.scalar("red", "r", "diffuse_red", "f_dc_0"),
      element.scalar("green", "g", "diffuse_green", "f_dc_1"),
      element.scalar("blue", "b", "diffuse_blue", "f_dc_2")
    };
    return (columns[0] | columns[1] | columns[2]) < 0
        ? null
        : new PlyColors(element, columns, budget);
  }

  void add(double[] item) {
    for (int column : columns) {
      float value = (float) (splat ? Math.min(1, 0.5 + HARMONIC * item[column]) : item[column]);
      highest = value > highest ? value : highest;
      values.add(value);
    }
    // Alpha is left out: scanners use it for confidence, or fill it with zeros.
    values.add(1);
  }

  /** Ends the adding, and gives linear RGBA. */
  float[] finish() {
    double one = highest > 255 ? 65535 : integers || highest > 1.5 ? 255 : 1;
    var table = new float[one == 255 ? 256 : 0];
    for (int i = 0; i < table.length; i++) {
      table[i] = Floats.linear(i / one);
    }
    float[] colors = values.toArray();
    for (int i = 0; i < colors.length; i++) {
      if (i % 4 < 3) {
        colors[i] =
            table.length > 0 ? table[Math.max(0, (int) colors[i])] : Floats.linear(colors[i] / one);
      }
    }
    return colors;
  }
}
