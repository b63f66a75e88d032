package dev.framewire.server.importer.ply;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.ClassicMaterial;
import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.importer.io.IntList;
import dev.framewire.server.importer.mesh.Corners;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Polygons;
import dev.framewire.server.importer.mesh.Positions;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.importer.reader.ModelInput;
import dev.framewire.server.scene.Primitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the elements of one PLY file into a mesh, a line set or a point cloud. */
final class PlyParser {
  private final ModelInput source;
  private final Budget budget;
  private final SceneBuilder scene;
  private final PlyFile file;
  private final Positions positions;
  private final Polygons polygons;
  private final IntList triangles;
  private final IntList edges;
  private float @Nullable [] normals;
  private float @Nullable [] texCoords;
  private float @Nullable [] colors;

  // What faces may have of their own: for each corner, for each triangle, and for each face.
  private final FloatList cornerTexCoords;
  private final IntList triangleFaces;
  private final IntList faceTextures;
  private float @Nullable [] faceColors;

  private PlyParser(ModelInput source, SceneBuilder scene) {
    this.source = source;
    this.budget = source.budget();
    this.scene = scene;
    file = new PlyFile(source);
    positions = new Positions(budget);
    polygons = new Polygons(positions, budget);
    triangles = new IntList(budget);
    edges = new IntList(budget);
    cornerTexCoords = new FloatList(budget);
    triangleFaces = new IntList(budget);
    faceTextures = new IntList(budget);
  }

  static void read(ModelInput source, SceneBuilder scene) {
    var reader = new PlyParser(source, scene);
    reader.file.textures().forEach(name -> source.files().find(source.name(), name));
    source.files().askClient();
    var seen = new HashSet<String>();
    for (PlyFile.Element element : reader.file.elements()) {
      if (element.count() > 0 && !element.properties().isEmpty()) {
        switch (seen.add(element.name()) ? element.name() : "") {
          case "vertex" -> reader.readVertices(element);
          case "face" -> reader.readFaces(element);
          case "tristrips" -> reader.readStrips(element);
          default -> reader.readOther(element);
        }
      }
    }
    if (reader.normals == null) {
      scene.noteAllNormalsComputed();
    }
    scene.addObject("", reader.positions.transform(), reader.primitives());
  }

  private void forEach(PlyFile.Element element, PlyFile.ListSink lists, Consumer<double[]> action) {
    var item = new double[element.properties().size()];
    for (int i = 0; i < element.count(); i++) {
      budget.poll(i);
      file.readItem(element, item, lists);
      action.accept(item);
    }
  }

  private void readVertices(PlyFile.Element element) {
    int x = element.scalar("x");
    int y = element.scalar("y");
    int z = element.scalar("z");
    if ((x | y) < 0) {
      throw BadModel.because("the PLY file's vertices have no x and y");
    }
    int nx = element.scalar("nx", "normal_x");
    int ny = element.scalar("ny", "normal_y");
    int nz = element.scalar("nz", "normal_z");
    int u = element.scalar("s", "u", "texture_u", "texture_s");
    int v = element.scalar("t", "v", "texture_v", "texture_t");
    var normalList = new FloatList(budget);
    var texCoordList = new FloatList(budget);
    PlyColors colorList = PlyColors.of(element, budget);
    forEach(
        element,
        (property, value) -> {},
        item -> {
          positions.add(item[x], item[y], z < 0 ? 0 : item[z]);
          if ((nx | ny | nz) >= 0) {
            normalList.add((float) item[nx], (float) item[ny], (float) item[nz]);
          }
          if ((u | v) >= 0) {
            texCoordList.add((float) item[u]);
            texCoordList.add((float) (1 - item[v]));
          }
          if (colorList != null) {
            colorList.add(item);
          }
        });
    normals = normalList.size() == 0 ? null : normalList.toArray();
    texCoords = texCoordList.size() == 0 ? null : texCoordList.toArray();
    colors = colorList == null ? null : colorList.finish();
  }

  private void readFaces(PlyFile.Element element) {
    int indexList = element.list("vertex_indices", "vertex_index");
    int texCoordList = element.list("texcoord");
    int texture = element.scalar("texnumber");
    if (indexList < 0) {
      throw BadModel.because("the PLY file's faces have no vertex_indices");
    }
    PlyColors colorList = PlyColors.of(element, budget);
    boolean detailed = colorList != null || texCoordList >= 0;
    var face = new IntList(budget);
    var uvs = new FloatList(budget);
    forEach(
        element,
        (property, value) -> {
          if (property == indexList) {
            face.add((int) value);
          } else if (property == texCoordList) {
            uvs.add((float) value);
          }
        },
        item -> {
          IntList corners = polygons.triangulate(face);
          for (int i = 0; i < corners.size(); i++) {
            int corner = corners.get(i);
            triangles.add(face.get(corner));
            if (texCoordList >= 0) {
              boolean given = corner * 2 + 1 < uvs.size();
              cornerTexCoords.add(given ? uvs.get(corner * 2) : 0);
              cornerTexCoords.add(given ? 1 - uvs.get(corner * 2 + 1) : 0);
            }
            if (detailed && i % 3 == 0) {
              triangleFaces.add(faceTextures.size());
            }
          }
          if (detailed) {
            faceTextures.add(texture < 0 ? 0 : (int) item[texture]);
          }
          if (colorList != null) {
            colorList.add(item);
          }
          budget.check(Limit.TRIANGLES, triangles.size() / 3, "triangles");
          face.clear();
          uvs.clear();
        });
    faceColors = colorList == null ? null : colorList.finish();
  }

  private void readStrips(PlyFile.Element element) {
    int indexList = file.count("face") > 0 ? -1 : element.list("vertex_indices", "vertex_index");
    var strip = new IntList(budget);
    forEach(
        element,
        (property, value) -> {
          if (property == indexList && value < 0) {
            strip.clear();
          } else if (property == indexList) {
            int count = strip.size();
            if (count >= 2) {
              triangles.add(
                  strip.get(count - 2 + count % 2), strip.get(count - 1 - count % 2), (int) value);
              budget.check(Limit.TRIANGLES, triangles.size() / 3, "triangles");
            }
            strip.add((int) value);
          }
        },
        item -> strip.clear());
  }

  private void readOther(PlyFile.Element element) {
    int from = element.scalar("vertex1");
    int to = element.scalar("vertex2");
    forEach(
        element,
        (property, value) -> {},
        item -> {
          if ((from | to) >= 0) {
            edges.add((int) item[from]);
            edges.add((int) item[to]);
          }
        });
  }

  private List<Primitive> primitives() {
    Primitive.Mode mode =
        triangles.size() > 0
            ? Primitive.Mode.TRIANGLES
            : edges.size() > 0 ? Primitive.Mode.LINES : Primitive.Mode.POINTS;
    int[] indices = (triangles.size() > 0 ? triangles : edges).toArray();
    if (indices.length > 0 && Indices.highest(indices) >= positions.count()) {
      throw BadModel.index("vertex index", Indices.highest(indices), positions.count());
    }
    boolean textured =
        !file.textures().isEmpty() && (texCoords != null || cornerTexCoords.size() > 0);
    if (textured && cornerTexCoords.size() > 0) {
      return byTexture(indices);
    }
    Primitive whole;
    if (!textured && faceColors != null && triangles.size() > 0 && !varies(colors)) {
      whole = byFaceColor(indices, faceColors);
    } else {
      int material = textured ? textureMaterial(0) : scene.defaultMaterial(mode, colors != null);
      whole =
          Primitives.plain(
              mode,
              positions.toArray(),
              normals,
              texCoords,
              textured ? null : colors,
              indices.length == 0 ? null : indices,
              material);
    }
    return List.of(CreaseNormals.addTo(whole, budget));
  }

  private static boolean varies(float @Nullable [] rgba) {
    return rgba != null && !Arrays.equals(rgba, 0, rgba.length - 4, rgba, 4, rgba.length);
  }

  private Primitive byFaceColor(int[] indices, float[] rgba) {
    int[] faces = budget.ints(indices.length);
    Arrays.setAll(faces, corner -> triangleFaces.get(corner / 3));
    return Primitives.plain(
        Primitive.Mode.TRIANGLES,
        Primitives.gather(positions.toArray(), 3, indices, budget),
        Primitives.gatherIfAny(normals, 3, indices, budget),
        null,
        Primitives.gather(rgba, 4, faces, budget),
        null,
        scene.defaultMaterial(Primitive.Mode.TRIANGLES, true));
  }

  private List<Primitive> byTexture(int[] indices) {
    var parts = new TreeMap<Integer, Corners>();
    for (int corner = 0; corner < indices.length; corner++) {
      int texture = faceTextures.get(triangleFaces.get(corner / 3));
      parts
          .computeIfAbsent(
              texture >= 0 && texture < file.textures().size() ? texture : 0,
              key -> new Corners(budget))
          .add(
              indices[corner],
              Float.floatToIntBits(cornerTexCoords.get(corner * 2)),
              Float.floatToIntBits(cornerTexCoords.get(corner * 2 + 1)));
    }
    var primitives = new ArrayList<Primitive>();
    parts.forEach(
        (texture, corners) -> {
          Corners.Vertices vertices = corners.finish();
          float[] uvs = budget.floats(vertices.positions().length * 2L);
          for (int i = 0; i < uvs.length / 2; i++) {
            uvs[i * 2] = Float.intBitsToFloat(vertices.texCoords()[i]);
            uvs[i * 2 + 1] = Float.intBitsToFloat(vertices.details()[i]);
          }
          Primitive part =
              Primitives.plain(
                  Primitive.Mode.TRIANGLES,
                  Primitives.gather(positions.toArray(), 3, vertices.positions(), budget),
                  Primitives.gatherIfAny(normals, 3, vertices.positions(), budget),
                  uvs,
                  null,
                  vertices.indices(),
                  textureMaterial(texture));
          primitives.add(CreaseNormals.addTo(part, budget));
        });
    return primitives;
  }

  private int textureMaterial(int texture) {
    return scene.addMaterial(
        ClassicMaterial.textured(ClassicMaterial.Texture.of(file.textures().get(texture)))
            .resolve(
                scene.images, name -> scene.images.addFile(source.files(), source.name(), name)));
  }
}
