package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.usd.stage.Prim;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What moves a prim's points. Its morph targets are its blend shapes, followed by the samples of
 * points that are animated themselves.
 *
 * @param skinned true if it has joint weights and a skeleton for them
 * @param blendShapes null where a name has no prim
 */
public record Deformation(
    boolean skinned, List<String> names, List<@Nullable Prim> blendShapes, double[] pointTimes) {
  private static final String JOINTS = "primvars:skel:jointIndices";
  private static final String WEIGHTS = "primvars:skel:jointWeights";

  /** Each sample is a whole copy of the points, so a long cache is thinned. */
  private static final int MAX_SAMPLES = 128;

  private static final int MAX_SAMPLED_FLOATS = 1 << 24;

  public static Deformation of(Prim prim) {
    boolean skinned =
        prim.inherited(JOINTS).hasValue()
            && prim.inherited(WEIGHTS).hasValue()
            && prim.follow(prim.inherited("skel:skeleton")) != null;
    List<String> names = prim.get("skel:blendShapes").texts();
    List<String> paths = prim.get("skel:blendShapeTargets").targets();
    var shapes = new ArrayList<@Nullable Prim>();
    for (int i = 0; i < names.size(); i++) {
      shapes.add(i < paths.size() ? prim.find(paths.get(i)) : null);
    }
    double[] times = prim.get("points").times();
    if (times.length > 0) {
      int room = MAX_SAMPLED_FLOATS / Math.max(1, prim.get("points").floats().length);
      int kept = Math.min(times.length, Math.max(2, Math.min(MAX_SAMPLES, room)));
      double[] all = times;
      times =
          IntStream.range(0, kept)
              .mapToDouble(i -> all[(int) ((all.length - 1L) * i / (kept - 1))])
              .toArray();
    }
    return new Deformation(skinned, names, shapes, times);
  }

  public int targets() {
    return names.size() + pointTimes.length;
  }

  /** Adds what else than the prim's own attributes decides the result of {@link #addTo}. */
  void identify(Prim prim, List<Object> key) {
    key.add(
        skinned
            ? List.of(prim.inherited(JOINTS).identity(), prim.inherited(WEIGHTS).identity())
            : "");
    for (Prim shape : blendShapes) {
      key.add(
          shape == null
              ? ""
              : List.of(shape.get("offsets").identity(), shape.get("pointIndices").identity()));
    }
  }

  void addTo(PolygonMesh mesh, Prim prim, Warnings warnings) {
    if (skinned) {
      mesh.influences = influences(mesh, prim);
    }
    for (Prim shape : blendShapes) {
      float[] moves = mesh.budget.floats(mesh.points.length);
      float[] given = shape == null ? new float[0] : shape.get("offsets").floats();
      int[] indices = shape == null ? new int[0] : shape.get("pointIndices").ints();
      for (int i = 0;
          i < (indices.length > 0 ? Math.min(indices.length, given.length / 3) : given.length / 3);
          i++) {
        int point = indices.length > 0 ? indices[i] : i;
        if (point < 0 || point >= mesh.pointCount()) {
          throw BadModel.index(
              "point of a blend shape of " + Text.quote(prim.path()), point, mesh.pointCount());
        }
        System.arraycopy(given, 3 * i, moves, 3 * point, 3);
      }
      mesh.offsets.add(moves);
    }
    for (double time : pointTimes) {
      float[] moves = mesh.budget.floats(mesh.points.length);
      float[] moved = prim.get("points").floats(time);
      if (moved.length != moves.length) {
        warnings.add(
            Warnings.Code.INVALID_ANIMATION,
            "the number of points of "
                + Text.quote(prim.path())
                + " changes with time, which is not shown");
      }
      for (int i = 0; moved.length == moves.length && i < moves.length; i++) {
        moves[i] = moved[i] - mesh.points[i];
      }
      mesh.offsets.add(moves);
    }
  }

  /** One set of weights serves every point of a rigid part. */
  private static Primitive.Influences influences(PolygonMesh mesh, Prim prim) {
    int[] joints = prim.inherited(JOINTS).ints();
    float[] weights = prim.inherited(WEIGHTS).floats();
    int width =
        prim.inherited(JOINTS).metadata("elementSize") instanceof double[] size && size.length == 1
            ? (int) size[0]
            : 1;
    long length = (long) width * mesh.pointCount();
    if (width < 1
        || joints.length != weights.length
        || (joints.length != width && joints.length != length)) {
      throw BadModel.because(
          "the joint weights of " + Text.quote(prim.path()) + " do not match its number of points");
    }
    int[] allJoints = mesh.budget.ints(length);
    float[] allWeights = mesh.budget.floats(length);
    for (int i = 0; i < allJoints.length; i++) {
      allJoints[i] = Math.max(0, joints[i % joints.length]);
      allWeights[i] = joints[i % joints.length] < 0 ? 0 : weights[i % joints.length];
    }
    return Primitives.influences(width, allJoints, allWeights);
  }
}
