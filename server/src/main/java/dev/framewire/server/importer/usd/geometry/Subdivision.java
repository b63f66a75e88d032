package dev.framewire.server.importer.usd.geometry;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.usd.geometry.SubdivisionStep.Pinned;
import dev.framewire.server.importer.usd.geometry.SubdivisionStep.Sharpness;
import dev.framewire.server.importer.usd.stage.Prim;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Smooths the subdivision surfaces of one import, as finely as a fixed number of faces allows. */
final class Subdivision {
  private static final int MAX_LEVELS = 4;
  private static final int MAX_FACES_OF_MESH = 100_000;
  private static final int MAX_FACES = 2_000_000;

  private long facesLeft = MAX_FACES;

  /**
   * Refines a mesh if its prim asks for that, and gives it normals.
   *
   * @return true if the normals are left out, because they must be split at creases
   */
  boolean smooth(Prim prim, PolygonMesh mesh) {
    // The default is Catmull-Clark, but an exporter that wrote normals and no scheme meant
    // polygons.
    String scheme =
        prim.get("subdivisionScheme").text(mesh.normals == null ? "catmullClark" : "none");
    if (scheme.equals("none") || scheme.equals("bilinear") || mesh.corners.length == 0) {
      return false;
    }
    boolean loop = scheme.equals("loop") && mesh.isAllTriangles();
    // Each mesh takes a share of what is left, so the last of many is only a little coarser.
    long allowed = Math.min(MAX_FACES_OF_MESH, facesLeft / 20) / (1 + mesh.offsets.size() / 8);
    int levels = 0;
    while (levels < MAX_LEVELS && (long) mesh.corners.length << (2 * levels) <= allowed) {
      levels++;
    }
    boolean creased = prim.get("creaseIndices").ints().length > 0;
    if (levels > 0) {
      Sharpness sharpness = sharpness(prim, mesh);
      for (int level = 0; level < levels; level++) {
        sharpness = refine(prim, mesh, sharpness, loop);
      }
      facesLeft -= mesh.counts.length;
      mesh.normals = null;
    }
    if (mesh.normals == null && !creased) {
      mesh.normals = new Primvar(mesh.smoothNormals(mesh.points), 3, mesh.corners);
    }
    return mesh.normals == null;
  }

  private static Sharpness refine(Prim prim, PolygonMesh mesh, Sharpness sharpness, boolean loop) {
    Budget budget = mesh.budget;
    boolean corners = prim.get("interpolateBoundary").text("edgeAndCorner").equals("edgeAndCorner");
    var step =
        new SubdivisionStep(
            mesh.counts,
            mesh.corners,
            mesh.pointCount(),
            sharpness,
            corners ? Pinned.CORNERS : Pinned.NONE,
            loop,
            budget);
    Pinned seams =
        switch (prim.get("faceVaryingLinearInterpolation").text("")) {
          case "all" -> Pinned.ALL;
          case "boundaries" -> Pinned.BOUNDARY;
          case "none" -> Pinned.NONE;
          default -> Pinned.CORNERS;
        };
    mesh.primvars.replaceAll(
        (name, primvar) -> {
          if (primvar.corners() == mesh.corners) {
            return new Primvar(
                step.apply(primvar.values(), primvar.width()), primvar.width(), step.newCorners);
          }
          // A primvar with seams is a mesh of its own, with the same faces.
          PolygonMesh.Welded welded = mesh.weld(List.of(primvar));
          int[] picked = welded.cornerOfVertex();
          var own =
              new SubdivisionStep(
                  mesh.counts,
                  welded.vertexOfCorner(),
                  picked.length,
                  sharpness,
                  seams,
                  loop,
                  budget);
          return new Primvar(
              own.apply(primvar.at(picked, budget), primvar.width()),
              primvar.width(),
              own.newCorners);
        });
    mesh.points = step.apply(mesh.points, 3);
    mesh.offsets.replaceAll(offsets -> step.apply(offsets, 3));
    mesh.influences = mesh.influences == null ? null : step.apply(mesh.influences);
    int[] subsets = mesh.subsets;
    mesh.subsets =
        subsets == null
            ? null
            : Arrays.stream(step.parentFaces).map(face -> subsets[face]).toArray();
    mesh.counts = step.newCounts;
    mesh.corners = step.newCorners;
    return step.newSharpness;
  }

  private static Sharpness sharpness(Prim prim, PolygonMesh mesh) {
    Map<List<Integer>, Float> creases = creases(prim);
    var points = new HashMap<Integer, Float>();
    int[] indices = prim.get("cornerIndices").ints();
    float[] values = prim.get("cornerSharpnesses").floats();
    for (int i = 0; i < Math.min(indices.length, values.length); i++) {
      points.put(indices[i], clamp(values[i]));
    }
    int[] corners = mesh.corners;
    var sharpness = new Sharpness(new float[corners.length], new float[corners.length]);
    for (int face = 0, start = 0; face < mesh.counts.length; start += mesh.counts[face++]) {
      for (int i = 0; i < mesh.counts[face]; i++) {
        int point = corners[start + i];
        sharpness.edges()[start + i] =
            creases.getOrDefault(edge(point, corners[start + (i + 1) % mesh.counts[face]]), 0f);
        sharpness.points()[start + i] = points.getOrDefault(point, 0f);
      }
    }
    return sharpness;
  }

  /** A crease is a chain of points, with one sharpness or with one for each of its edges. */
  private static Map<List<Integer>, Float> creases(Prim prim) {
    int[] chain = prim.get("creaseIndices").ints();
    int[] lengths = prim.get("creaseLengths").ints();
    float[] values = prim.get("creaseSharpnesses").floats();
    var creases = new HashMap<List<Integer>, Float>();
    for (int crease = 0, at = 0, edge = 0; crease < lengths.length && at < chain.length; crease++) {
      int end = at + Math.max(0, Math.min(lengths[crease], chain.length - at));
      for (int i = at; i + 1 < end; i++, edge++) {
        int value = values.length == lengths.length ? crease : edge;
        creases.put(edge(chain[i], chain[i + 1]), value < values.length ? clamp(values[value]) : 0);
      }
      at = end;
    }
    return creases;
  }

  private static List<Integer> edge(int a, int b) {
    return List.of(Math.min(a, b), Math.max(a, b));
  }

  private static float clamp(float sharpness) {
    return sharpness > 0 ? Math.min(sharpness, SubdivisionStep.INFINITE) : 0;
  }
}
