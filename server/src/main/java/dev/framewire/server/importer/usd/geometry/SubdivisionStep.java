package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.mesh.TripleIndex;
import dev.framewire.server.scene.Primitive;
import java.util.Arrays;

/**
 * One step of Catmull and Clark's subdivision (1978) or Loop's (1987), with the semi-sharp creases
 * of DeRose, Kass and Truong (1998). It is kept as weights, so that any data on the points can be
 * refined. The new points are one for each old point, then for each edge, then for each face.
 */
final class SubdivisionStep {
  /** USD's sharpness for a crease that never softens. */
  static final float INFINITE = 10;

  private static final int MAX_INFLUENCES = 8;

  /** The points that stay where they are. */
  enum Pinned {
    NONE,
    CORNERS,
    BOUNDARY,
    /** Also makes every edge straight, which is bilinear interpolation. */
    ALL
  }

  /** For each corner, the sharpness of the edge that leaves it, and that of its point. */
  record Sharpness(float[] edges, float[] points) {}

  final int[] newCounts;
  final int[] newCorners;
  final int[] parentFaces;
  final Sharpness newSharpness;

  private final int[] counts;
  private final int[] corners;
  private final int points;
  private final boolean loop;
  private final Budget budget;
  private final int[] edgeOfCorner;
  private final int[][] edgeEnds;
  private final float[] edgeSharpness;
  private final int firstFacePoint;

  /** Terms of the weighted sums. A source past the old points is a new face point. */
  private final IntList targets;

  private final IntList sources;
  private final FloatList weights;

  SubdivisionStep(
      int[] counts,
      int[] corners,
      int points,
      Sharpness sharp,
      Pinned pinned,
      boolean loop,
      Budget budget) {
    this.counts = counts;
    this.corners = corners;
    this.points = points;
    this.loop = loop;
    this.budget = budget;
    targets = new IntList(budget);
    sources = new IntList(budget);
    weights = new FloatList(budget);
    edgeOfCorner = budget.ints(corners.length);
    try (var edges = new TripleIndex(corners.length / 2, budget)) {
      forEachCorner(
          (face, before, corner, after) ->
              edgeOfCorner[corner] =
                  edges.add(
                      Math.min(corners[corner], corners[after]),
                      Math.max(corners[corner], corners[after]),
                      0));
      edgeEnds = new int[][] {edges.column(0), edges.column(1)};
    }
    edgeSharpness = budget.floats(edgeEnds[0].length);
    firstFacePoint = points + edgeSharpness.length;
    weigh(sharpen(sharp, pinned));
    int sides = loop ? 3 : 4;
    newCounts = budget.ints(loop ? 4L * counts.length : corners.length);
    Arrays.fill(newCounts, sides);
    parentFaces = budget.ints(newCounts.length);
    newCorners = budget.ints((long) sides * newCounts.length);
    newSharpness =
        new Sharpness(budget.floats(newCorners.length), budget.floats(newCorners.length));
    forEachCorner((face, before, corner, after) -> split(face, before, corner, sharp));
  }

  private interface CornerVisitor {
    void visit(int face, int before, int corner, int after);
  }

  private void forEachCorner(CornerVisitor visitor) {
    budget.cancellation().check();
    for (int face = 0, start = 0; face < counts.length; start += counts[face++]) {
      int last = start + counts[face] - 1;
      for (int corner = start; corner <= last; corner++) {
        visitor.visit(
            face, corner == start ? last : corner - 1, corner, corner == last ? start : corner + 1);
      }
    }
  }

  /** Fills in the sharpness of the edges, and returns that of the points. */
  private float[] sharpen(Sharpness given, Pinned pinned) {
    int[] edgeFaces = new int[edgeSharpness.length];
    int[] pointFaces = new int[points];
    float[] pointSharpness = new float[points];
    for (int corner = 0; corner < corners.length; corner++) {
      edgeFaces[edgeOfCorner[corner]]++;
      pointFaces[corners[corner]]++;
    }
    for (int corner = 0; corner < corners.length; corner++) {
      int edge = edgeOfCorner[corner];
      int point = corners[corner];
      boolean open = edgeFaces[edge] != 2 || pinned == Pinned.ALL;
      boolean fixed =
          pinned == Pinned.CORNERS ? pointFaces[point] == 1 : open && pinned != Pinned.NONE;
      edgeSharpness[edge] = open ? INFINITE : given.edges()[corner];
      pointSharpness[point] =
          Math.max(pointSharpness[point], fixed ? INFINITE : given.points()[corner]);
    }
    return pointSharpness;
  }

  private void weigh(float[] pointSharpness) {
    int[] valences = new int[points];
    int[] creases = new int[points];
    float[] creaseSums = new float[points];
    for (int[] ends : edgeEnds) {
      for (int edge = 0; edge < ends.length; edge++) {
        valences[ends[edge]]++;
        creases[ends[edge]] += edgeSharpness[edge] > 0 ? 1 : 0;
        creaseSums[ends[edge]] += edgeSharpness[edge];
      }
    }
    if (!loop) {
      forEachCorner(
          (face, before, corner, after) ->
              add(firstFacePoint + face, corners[corner], 1.0 / counts[face]));
    }
    // A point blends three rules: it stays, it follows its crease, or it is smoothed.
    double[] alongCrease = new double[points];
    double[] perNeighbor = new double[points];
    for (int point = 0; point < points; point++) {
      int n = valences[point];
      double sharp = creases[point] < 2 ? 0 : Math.min(1, creaseSums[point] / creases[point]);
      double fixed =
          n == 0 ? 1 : Math.max(Math.min(1, pointSharpness[point]), creases[point] > 2 ? sharp : 0);
      double crease = creases[point] == 2 ? sharp * (1 - fixed) : 0;
      double smooth = 1 - fixed - crease;
      double ring =
          n == 0 ? 0 : loop ? 0.625 - Math.pow(0.375 + Math.cos(2 * Math.PI / n) / 4, 2) : 1.0 / n;
      alongCrease[point] = crease / 8;
      perNeighbor[point] = smooth * ring / Math.max(1, n);
      add(point, point, fixed + 0.75 * crease + smooth * (1 - (loop ? ring : 2 * ring)));
    }
    for (int side = 0; side < 2; side++) {
      for (int edge = 0; edge < edgeSharpness.length; edge++) {
        int point = edgeEnds[side][edge];
        add(
            point,
            edgeEnds[1 - side][edge],
            perNeighbor[point] + (edgeSharpness[edge] > 0 ? alongCrease[point] : 0));
        add(points + edge, point, 0.5 - acrossEdge(edge));
      }
    }
    forEachCorner(
        (face, before, corner, after) -> {
          int edge = edgeOfCorner[corner];
          add(points + edge, loop ? corners[before] : firstFacePoint + face, acrossEdge(edge));
          add(corners[corner], firstFacePoint + face, loop ? 0 : perNeighbor[corners[corner]]);
        });
  }

  /** The weight of each of an edge's two faces in its new point. */
  private double acrossEdge(int edge) {
    return (1 - Math.min(1, edgeSharpness[edge])) / (loop ? 8.0 : 4.0);
  }

  private void add(int target, int source, double weight) {
    if (weight != 0) {
      targets.add(target);
      sources.add(source);
      weights.add((float) weight);
    }
  }

  /** Makes the new face at a corner. Loop's middle triangles come after all of those. */
  private void split(int face, int before, int corner, Sharpness sharp) {
    int first = corner * newCounts[0];
    int last = first + newCounts[0] - 1;
    parentFaces[corner] = face;
    newCorners[first] = corners[corner];
    newCorners[first + 1] = points + edgeOfCorner[corner];
    newCorners[last] = points + edgeOfCorner[before];
    if (loop) {
      parentFaces[corners.length + face] = face;
      newCorners[3 * corners.length + corner] = newCorners[first + 1];
    } else {
      newCorners[first + 2] = firstFacePoint + face;
    }
    newSharpness.edges()[first] = soften(sharp.edges()[corner]);
    newSharpness.edges()[last] = soften(sharp.edges()[before]);
    newSharpness.points()[first] = soften(sharp.points()[corner]);
  }

  private static float soften(float sharpness) {
    return sharpness >= INFINITE ? INFINITE : Math.max(0, sharpness - 1);
  }

  private long newPoints() {
    return (long) firstFacePoint + (loop ? 0 : counts.length);
  }

  float[] apply(float[] values, int width) {
    float[] refined = budget.floats(newPoints() * width);
    for (int term = 0; term < targets.size(); term++) {
      int source = sources.get(term);
      float[] from = source < points ? values : refined;
      for (int c = 0; c < width; c++) {
        refined[targets.get(term) * width + c] += weights.get(term) * from[source * width + c];
      }
    }
    return refined;
  }

  /** Keeps each new point's heaviest joints. */
  Primitive.Influences apply(Primitive.Influences old) {
    var refined =
        new Primitive.Influences(
            MAX_INFLUENCES,
            budget.ints(newPoints() * MAX_INFLUENCES),
            budget.floats(newPoints() * MAX_INFLUENCES));
    for (int term = 0; term < targets.size(); term++) {
      int source = sources.get(term);
      Primitive.Influences from = source < points ? old : refined;
      for (int i = source * from.perVertex(); i < (source + 1) * from.perVertex(); i++) {
        addJoint(
            refined, targets.get(term), from.joints()[i], weights.get(term) * from.weights()[i]);
      }
    }
    return Primitives.influences(MAX_INFLUENCES, refined.joints(), refined.weights());
  }

  private static void addJoint(Primitive.Influences to, int point, int joint, float weight) {
    int lightest = point * MAX_INFLUENCES;
    for (int slot = lightest; slot < (point + 1) * MAX_INFLUENCES; slot++) {
      if (to.joints()[slot] == joint) {
        to.weights()[slot] += weight;
        return;
      }
      lightest = to.weights()[slot] < to.weights()[lightest] ? slot : lightest;
    }
    if (weight > to.weights()[lightest]) {
      to.joints()[lightest] = joint;
      to.weights()[lightest] = weight;
    }
  }
}
