package dev.framewire.server.importer;

import static dev.framewire.server.importer.SceneRules.first;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.scene.Primitive;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The quick paths for large files give what the general ones give. */
class PlainRecordsTest {
  private static float[] soup(Primitive part) {
    return Primitives.gather(
        part.positions(),
        3,
        requireNonNull(part.indices()),
        new Budget(Limits.DEFAULT, new Cancellation()));
  }

  @Property(tries = 12, seed = "19")
  void everyFormatGivesBackItsTriangles(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 10_000) int faces) {
    var random = new Random(seed);
    var points = new float[(faces + 3) * 3];
    var obj = new StringBuilder();
    var xml = new StringBuilder("<object id='1'><mesh><vertices>");
    for (int at = 0; at < points.length; at += 3) {
      for (int i = at; i < at + 3; i++) {
        points[i] = random.nextInt(-80_000, 80_000) / 8f;
      }
      String z = points[at + 2] + (random.nextInt(9) == 0 ? "e0" : "");
      obj.append(
          "v "
              + points[at]
              + " "
              + points[at + 1]
              + " "
              + z
              + (random.nextBoolean() ? "\n" : " \r\n"));
      xml.append(
          "<vertex x=\"" + points[at] + "\" y=\"" + points[at + 1] + "\" z=\"" + z + "\"/>\n");
    }
    xml.append("</vertices><triangles>");
    var expected = new float[faces * 9];
    for (int face = 0; face < faces; face++) {
      int[] corners = {face, face + 1, random.nextInt(face + 2, faces + 3)};
      for (int c = 0; c < 3; c++) {
        System.arraycopy(points, corners[c] * 3, expected, face * 9 + c * 3, 3);
      }
      boolean plain = random.nextInt(9) > 0;
      obj.append(
          "f " + (face + 1) + (plain ? " " : " \\\n") + (face + 2) + " " + (corners[2] + 1) + "\n");
      xml.append(
          "<triangle v1=\""
              + face
              + "\" v2=\""
              + (face + 1)
              + (plain ? "\" " : "\"  ")
              + "v3=\""
              + corners[2]
              + "\"/>");
    }
    xml.append("</triangles></mesh></object>");
    for (Upload upload :
        List.of(
            new Upload("m.obj", obj.toString()),
            Fixtures.zipped("m", Fixtures.threeMf(xml.toString())),
            new Upload("m", Fixtures.binaryStl("", 0, expected)))) {
      assertThat(soup(first(upload.load()))).isEqualTo(expected);
    }
  }

  @Test
  void anErrorAfterPlainRecordsNamesItsPlace() {
    new Upload("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 2 x\n")
        .isRefused(Reason.INVALID_MODEL, "line 5");
    String mesh =
        Fixtures.THREE_MF_MESH.replace(
            "</triangles>", "<triangle v1=\"0\" v2=\"1\" v3=\"7\"/></triangles>");
    Fixtures.zipped("m", Fixtures.threeMf("<object id='1'>" + mesh + "</object>"))
        .isRefused(Reason.INVALID_MODEL, "v3", "7", "below 3");
  }
}
