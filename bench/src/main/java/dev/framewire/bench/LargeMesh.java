package dev.framewire.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.joml.Vector3f;

/** A closed, knobbly ring of any number of triangles, as STL, OBJ and 3MF. */
final class LargeMesh {
  private final float[] positions;
  private final int[] indices;

  LargeMesh(int triangles) {
    int side = (int) Math.sqrt(triangles / 2.0);
    positions = new float[3 * side * side];
    indices = new int[6 * side * side];
    for (int i = 0; i < side * side; i++) {
      double around = 2 * Math.PI * Math.floorDiv(i, side) / side;
      double across = 2 * Math.PI * (i % side) / side;
      double tube = 15 + 2 * Math.sin(12 * around) * Math.sin(7 * across);
      positions[3 * i] = (float) ((40 + tube * Math.cos(across)) * Math.cos(around));
      positions[3 * i + 1] = (float) ((40 + tube * Math.cos(across)) * Math.sin(around));
      positions[3 * i + 2] = (float) (tube * Math.sin(across));
      int beside = i - i % side + (i + 1) % side;
      int[] quad = {
        i,
        (i + side) % (side * side),
        (beside + side) % (side * side),
        i,
        (beside + side) % (side * side),
        beside
      };
      System.arraycopy(quad, 0, indices, 6 * i, 6);
    }
  }

  Path stl(Path file) throws IOException {
    ByteBuffer record = ByteBuffer.allocate(84).order(ByteOrder.LITTLE_ENDIAN);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      out.write(record.putInt(80, indices.length / 3).array());
      for (int first = 0; first < indices.length; first += 3) {
        Vector3f a = new Vector3f(vertex(first));
        Vector3f normal = vertex(first + 1).sub(a).cross(vertex(first + 2).sub(a)).normalize();
        record.clear();
        for (Vector3f point : List.of(normal, a, vertex(first + 1), vertex(first + 2))) {
          record.putFloat(point.x).putFloat(point.y).putFloat(point.z);
        }
        out.write(record.array(), 0, 50);
      }
    }
    return file;
  }

  Path obj(Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      writeLines(out, List.of("v ", " ", " ", "\n"), "", List.of("f ", " ", " ", "\n"), 1);
    }
    return file;
  }

  Path threeMf(Path file) throws IOException {
    try (var zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      Writer out = new BufferedWriter(new OutputStreamWriter(zip, UTF_8));
      zip.putNextEntry(new ZipEntry("_rels/.rels"));
      out.append(
              "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\"><Relationship Id=\"r\" Target=\"/3D/3dmodel.model\" Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/></Relationships>")
          .flush();
      zip.putNextEntry(new ZipEntry("3D/3dmodel.model"));
      out.append(
          "<model xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\"><resources><object id=\"1\"><mesh><vertices>\n");
      writeLines(
          out,
          List.of("<vertex x=\"", "\" y=\"", "\" z=\"", "\"/>\n"),
          "</vertices><triangles>\n",
          List.of("<triangle v1=\"", "\" v2=\"", "\" v3=\"", "\"/>\n"),
          0);
      out.append(
              "</triangles></mesh></object></resources><build><item objectid=\"1\"/></build></model>")
          .flush();
    }
    return file;
  }

  /**
   * Each list has the text before each of an item's three numbers, and then the text after them.
   */
  private void writeLines(
      Writer out, List<String> vertex, String between, List<String> triangle, int firstIndex)
      throws IOException {
    for (int i = 0; i < positions.length; i++) {
      out.append(vertex.get(i % 3))
          .append(Float.toString(positions[i]))
          .append(i % 3 == 2 ? vertex.get(3) : "");
    }
    out.append(between);
    for (int i = 0; i < indices.length; i++) {
      out.append(triangle.get(i % 3))
          .append(Integer.toString(indices[i] + firstIndex))
          .append(i % 3 == 2 ? triangle.get(3) : "");
    }
  }

  private Vector3f vertex(int corner) {
    int at = 3 * indices[corner];
    return new Vector3f(positions[at], positions[at + 1], positions[at + 2]);
  }
}
