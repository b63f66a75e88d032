package dev.framewire.server.importer.mesh;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks primitives, and repairs the numbers that exporters get wrong. An array that primitives
 * share is read once, so the time is linear in the file's size.
 */
public final class GeometryRepair {
  private final Budget budget;
  private final Warnings warnings;
  private final IdentityHashMap<int[], Integer> highestIndices = new IdentityHashMap<>();
  private final IdentityHashMap<float[], BitSet> badPositions = new IdentityHashMap<>();
  private final IdentityHashMap<float[], BitSet> badNormals = new IdentityHashMap<>();
  private final Set<float[]> finite = Collections.newSetFromMap(new IdentityHashMap<>());

  public GeometryRepair(Budget budget, Warnings warnings) {
    this.budget = budget;
    this.warnings = warnings;
  }

  public Mesh repair(Mesh mesh) {
    var primitives = new ArrayList<Primitive>();
    for (Primitive primitive : mesh.primitives()) {
      budget.cancellation().check();
      checkSizes(mesh, primitive);
      Primitive repaired = primitive.elementCount() == 0 ? primitive : repair(primitive);
      if (repaired.elementCount() > 0) {
        primitives.add(repaired);
      }
    }
    Floats.zeroNonFinite(mesh.weights());
    return new Mesh(mesh.name(), List.copyOf(primitives), mesh.weights());
  }

  private void checkSizes(Mesh mesh, Primitive primitive) {
    int vertices = primitive.vertexCount();
    int[] indices = primitive.indices();
    if (indices != null && indices.length > 0) {
      int highest = highestIndices.computeIfAbsent(indices, Indices::highest);
      if (highest >= vertices) {
        throw BadModel.index("vertex index in mesh " + Text.quote(mesh.name()), highest, vertices);
      }
    }
    boolean fits =
        fits(primitive.positions(), 3, vertices)
            && fits(primitive.normals(), 3, vertices)
            && fits(primitive.tangents(), 4, vertices)
            && fits(primitive.colors(), 4, vertices);
    for (float[] set : primitive.texCoords()) {
      fits &= fits(set, 2, vertices);
    }
    for (Primitive.MorphTarget target : primitive.targets()) {
      fits &=
          fits(target.positions(), 3, vertices)
              && fits(target.normals(), 3, vertices)
              && fits(target.tangents(), 3, vertices);
    }
    Primitive.Influences influences = primitive.influences();
    if (influences != null) {
      fits &=
          fits(influences.weights(), influences.perVertex(), vertices)
              && influences.joints().length == influences.weights().length;
    }
    if (!fits) {
      throw BadModel.because(
          "the attributes of mesh " + Text.quote(mesh.name()) + " differ in their vertex counts");
    }
  }

  private static boolean fits(float @Nullable [] values, int width, int vertices) {
    return values == null || values.length == (long) width * vertices;
  }

  private Primitive repair(Primitive source) {
    Primitive primitive = withWholeElements(source);
    BitSet bad = badPositions.computeIfAbsent(primitive.positions(), p -> findBad(p, false));
    if (!bad.isEmpty()) {
      primitive = without(primitive, bad);
    }
    int[] indices = primitive.indices();
    // Many small primitives on one large array would cost the renderer their product.
    if (indices != null && (!bad.isEmpty() || indices.length < primitive.vertexCount() / 2)) {
      primitive = Primitives.compact(primitive, indices, budget);
    }
    primitive = withValidNormals(primitive);
    makeFinite(primitive.tangents());
    makeFinite(primitive.colors());
    primitive.texCoords().forEach(this::makeFinite);
    for (Primitive.MorphTarget target : primitive.targets()) {
      makeFinite(target.positions());
      makeFinite(target.normals());
      makeFinite(target.tangents());
    }
    return primitive;
  }

  private Primitive withWholeElements(Primitive primitive) {
    int corners = primitive.elementCount() * primitive.mode().corners();
    int[] indices = primitive.indices();
    if (corners == (indices == null ? primitive.vertexCount() : indices.length)) {
      return primitive;
    }
    budget.reserve(corners, Integer.BYTES);
    return Primitives.with(
        primitive, primitive.normals(), Arrays.copyOf(Indices.of(primitive, budget), corners));
  }

  private static BitSet findBad(float[] vectors, boolean needLength) {
    var bad = new BitSet();
    for (int at = 0; at < vectors.length; at += 3) {
      float size = Math.abs(vectors[at]) + Math.abs(vectors[at + 1]) + Math.abs(vectors[at + 2]);
      if (!Float.isFinite(size) || (needLength && (size < 1e-12f || size > 1e12f))) {
        bad.set(at / 3);
      }
    }
    return bad;
  }

  private Primitive without(Primitive primitive, BitSet vertices) {
    int[] indices = Indices.of(primitive, budget);
    int[] kept = budget.ints(indices.length);
    int corners = primitive.mode().corners();
    int count = 0;
    for (int at = 0; at < indices.length; at += corners) {
      boolean valid = true;
      for (int c = 0; c < corners; c++) {
        kept[count + c] = indices[at + c];
        valid &= !vertices.get(indices[at + c]);
      }
      count += valid ? corners : 0;
    }
    if (count < indices.length) {
      warnings.add(
          Warnings.Code.INVALID_GEOMETRY,
          "some vertex positions are not finite numbers; what uses them is left out");
    }
    return Primitives.with(primitive, primitive.normals(), Arrays.copyOf(kept, count));
  }

  /** A normal that is zero or NaN takes that of a triangle at its vertex. */
  private Primitive withValidNormals(Primitive primitive) {
    float[] normals = primitive.normals();
    if (normals == null) {
      return primitive;
    }
    BitSet bad = badNormals.computeIfAbsent(normals, n -> findBad(n, true));
    if (bad.isEmpty()) {
      return primitive;
    }
    if (bad.nextClearBit(0) >= primitive.vertexCount()) {
      return Primitives.with(primitive, null, primitive.indices());
    }
    budget.reserve(normals.length, Float.BYTES);
    float[] repaired = normals.clone();
    bad.stream()
        .forEach(vertex -> System.arraycopy(new float[] {0, 1, 0}, 0, repaired, vertex * 3, 3));
    if (primitive.mode() == Primitive.Mode.TRIANGLES) {
      int[] indices = Indices.of(primitive, budget);
      var face = new float[3];
      for (int corner = 0; corner < indices.length; corner++) {
        if (bad.get(indices[corner])
            && CreaseNormals.faceNormal(primitive.positions(), indices, corner / 3, face, 0) > 0) {
          System.arraycopy(face, 0, repaired, indices[corner] * 3, 3);
        }
      }
    }
    return Primitives.with(primitive, repaired, primitive.indices());
  }

  private void makeFinite(float @Nullable [] values) {
    if (values != null && finite.add(values)) {
      Floats.zeroNonFinite(values);
    }
  }
}
