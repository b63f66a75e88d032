package dev.framewire.server.render.scene;

import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.joml.Vector3d;

/** Measures how finely a texture lies on a primitive, which says how much of it a view can show. */
final class TexelDensity {
  private static final int SAMPLES = 200;

  /** This share of the area may get fewer texels than it could show. */
  private static final double OUTLIERS = 0.08;

  private record Sample(double density, double area) {}

  private TexelDensity() {}

  /** Texture coordinates for each unit of length, where they are sparsest. 0 if it cannot tell. */
  static double of(Primitive primitive, float[] uvs) {
    if (primitive.mode() != Primitive.Mode.TRIANGLES) {
      return 0;
    }
    int triangles = primitive.elementCount();
    int count = Math.min(triangles, SAMPLES);
    List<Sample> samples = new ArrayList<>();
    double total = 0;
    for (int i = 0; i < count; i++) {
      Sample sample = sample(primitive, uvs, (int) ((long) i * triangles / count));
      if (sample.area() > 0) {
        samples.add(sample);
        total += sample.area();
      }
    }
    samples.sort(Comparator.comparingDouble(Sample::density));
    double skipped = 0;
    for (Sample sample : samples) {
      skipped += sample.area();
      if (skipped > OUTLIERS * total) {
        return sample.density();
      }
    }
    return 0;
  }

  private static Sample sample(Primitive primitive, float[] uvs, int triangle) {
    int[] indices = primitive.indices();
    int a = indices == null ? 3 * triangle : indices[3 * triangle];
    int b = indices == null ? a + 1 : indices[3 * triangle + 1];
    int c = indices == null ? a + 2 : indices[3 * triangle + 2];
    Vector3d corner = position(primitive, a);
    double area =
        position(primitive, b).sub(corner).cross(position(primitive, c).sub(corner)).length();
    double uvArea =
        ((double) uvs[2 * b] - uvs[2 * a]) * (uvs[2 * c + 1] - uvs[2 * a + 1])
            - ((double) uvs[2 * c] - uvs[2 * a]) * (uvs[2 * b + 1] - uvs[2 * a + 1]);
    return new Sample(Math.sqrt(Math.abs(uvArea) / area), area);
  }

  private static Vector3d position(Primitive primitive, int vertex) {
    float[] all = primitive.positions();
    return new Vector3d(all[3 * vertex], all[3 * vertex + 1], all[3 * vertex + 2]);
  }
}
