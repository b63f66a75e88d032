package dev.framewire.server.render.section;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.joml.Vector2d;

/** The triangles cover just what the winding rule says, once, as Java's own paths judge it. */
class TriangulatorTest {
  @Property(tries = 200, seed = "15")
  void fillsAnyLoopsByTheNonZeroRule(@ForAll long seed, @ForAll boolean onGrid) {
    var random = new Random(seed);
    var path = new Path2D.Double(Path2D.WIND_NON_ZERO);
    List<Triangulator.Segment> outline = new ArrayList<>();
    for (int loop = random.nextInt(3); loop >= 0; loop--) {
      // On a grid, segments are often level, collinear or the same.
      List<Vector2d> corners =
          Stream.generate(
                  () ->
                      onGrid
                          ? new Vector2d(random.nextInt(5) / 4.0, random.nextInt(5) / 4.0)
                          : new Vector2d(random.nextDouble(), random.nextDouble()))
              .limit(3 + random.nextInt(6))
              .toList();
      Vector2d last = corners.get(corners.size() - 1);
      path.moveTo(last.x, last.y);
      for (Vector2d corner : corners) {
        outline.add(new Triangulator.Segment(last, corner));
        path.lineTo(corner.x, corner.y);
        last = corner;
      }
    }
    Collections.shuffle(outline, random);
    float[] triangles = new Triangulator().fill(outline, new Vector2d());

    for (int i = 0; i < 50; i++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      long covering =
          IntStream.range(0, triangles.length / 9)
              .filter(t -> contains(triangles, t, x, y))
              .count();
      assertThat(covering).as("at %s, %s", x, y).isEqualTo(path.contains(x, y) ? 1 : 0);
    }
  }

  /** Only a counter-clockwise triangle contains anything. */
  private static boolean contains(float[] corners, int triangle, double x, double y) {
    return IntStream.range(0, 3)
        .allMatch(
            i -> {
              int a = 9 * triangle + 3 * i;
              int b = 9 * triangle + 3 * ((i + 1) % 3);
              return (corners[b] - corners[a]) * (y - corners[a + 1])
                  > (corners[b + 1] - corners[a + 1]) * (x - corners[a]);
            });
  }
}
