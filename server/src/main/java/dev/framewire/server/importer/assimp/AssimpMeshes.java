package dev.framewire.server.importer.assimp;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.mesh.CreaseNormals;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.importer.mesh.Primitives;
import dev.framewire.server.scene.Mesh;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Skin;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Matrix4f;
import org.jspecify.annotations.Nullable;
import org.lwjgl.assimp.AIAnimMesh;
import org.lwjgl.assimp.AIBone;
import org.lwjgl.assimp.AIColor4D;
import org.lwjgl.assimp.AIMesh;
import org.lwjgl.assimp.AINode;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIVector3D;
import org.lwjgl.assimp.AIVertexWeight;
import org.lwjgl.assimp.Assimp;

/** Converts Assimp's meshes. Those of one node become the primitives of one mesh, with one skin. */
final class AssimpMeshes {
  private static final int MAX_INFLUENCES = 8;

  /** What a node draws; -1 for none. */
  record Use(int mesh, int skin) {}

  /** A joint's node and its inverse bind matrix. */
  private record Joint(int node, List<Double> matrix) {}

  private record Converted(int mesh, List<Joint> joints) {}

  final List<Mesh> meshes = new ArrayList<>();
  final List<Skin> skins = new ArrayList<>();

  private final List<AIMesh> sources;
  private final AssimpMaterials materials;
  private final Map<String, Integer> nodes;
  private final Budget budget;
  private final Map<List<Integer>, Converted> converted = new HashMap<>();

  AssimpMeshes(
      AIScene scene, AssimpMaterials materials, Map<String, Integer> nodes, Budget budget) {
    this.sources = AssimpImport.list(scene.mMeshes(), AIMesh::create);
    this.materials = materials;
    this.nodes = nodes;
    this.budget = budget;
    long faces = sources.stream().mapToLong(AIMesh::mNumFaces).sum();
    budget.check(Limit.TRIANGLES, faces, "triangles");
  }

  Use use(AINode node, int index) {
    IntBuffer list = node.mMeshes();
    if (list == null || !list.hasRemaining()) {
      return new Use(-1, -1);
    }
    Converted result =
        converted.computeIfAbsent(
            IntStream.range(0, list.limit()).mapToObj(list::get).toList(), this::convert);
    if (result.joints.isEmpty()) {
      return new Use(result.mesh, -1);
    }
    // Joint 0 is the node itself, for the vertices that no bone moves.
    int[] joints = budget.ints(result.joints.size() + 1L);
    float[] matrices = budget.floats(joints.length * 16L);
    joints[0] = index;
    new Matrix4f().get(matrices);
    for (int j = 1; j < joints.length; j++) {
      Joint joint = result.joints.get(j - 1);
      joints[j] = joint.node;
      for (int i = 0; i < 16; i++) {
        matrices[j * 16 + i] = joint.matrix.get(i).floatValue();
      }
    }
    skins.add(new Skin(joints, matrices));
    return new Use(result.mesh, skins.size() - 1);
  }

  private Converted convert(List<Integer> indices) {
    List<AIMesh> parts = indices.stream().map(sources::get).toList();
    boolean skinned = parts.stream().anyMatch(part -> part.mNumBones() > 0);
    int targets = parts.stream().mapToInt(AIMesh::mNumAnimMeshes).max().orElse(0);
    var joints = new LinkedHashMap<Joint, Integer>();
    var primitives = new ArrayList<Primitive>();
    for (AIMesh part : parts) {
      primitives.add(primitive(part, skinned ? influences(part, joints) : null, targets));
    }
    meshes.add(new Mesh(AssimpImport.text(parts.get(0).mName()), primitives, new float[targets]));
    return new Converted(meshes.size() - 1, List.copyOf(joints.keySet()));
  }

  private Primitive primitive(
      AIMesh mesh, Primitive.@Nullable Influences influences, int targetCount) {
    int types = mesh.mPrimitiveTypes();
    Primitive.Mode mode =
        (types & Assimp.aiPrimitiveType_TRIANGLE) != 0
            ? Primitive.Mode.TRIANGLES
            : (types & Assimp.aiPrimitiveType_LINE) != 0
                ? Primitive.Mode.LINES
                : Primitive.Mode.POINTS;
    float[] positions = AssimpImport.floats(mesh.mVertices(), 3, budget);
    float[] normals = vectors(mesh.mNormals());
    var texCoords = new ArrayList<float[]>();
    for (int set = 0; set < Assimp.AI_MAX_NUMBER_OF_TEXTURECOORDS; set++) {
      AIVector3D.Buffer source = mesh.mTextureCoords(set);
      if (source == null) {
        break;
      }
      float[] values = AssimpImport.floats(source, 2, budget);
      for (int i = 1; i < values.length; i += 2) {
        values[i] = 1 - values[i];
      }
      texCoords.add(values);
    }
    var targets = new ArrayList<Primitive.MorphTarget>();
    for (AIAnimMesh target : AssimpImport.list(mesh.mAnimMeshes(), AIAnimMesh::create)) {
      targets.add(
          new Primitive.MorphTarget(
              difference(vectors(target.mVertices()), positions),
              difference(vectors(target.mNormals()), normals),
              null));
    }
    while (targets.size() < targetCount) {
      targets.add(new Primitive.MorphTarget(null, null, null));
    }
    // Beside a texture, vertex colours are masks for some game's shader.
    float[] colors = materials.isTextured(mesh.mMaterialIndex()) ? null : colors(mesh);
    return CreaseNormals.addTo(
        new Primitive(
            mode,
            positions,
            normals,
            null,
            texCoords,
            colors,
            influences,
            targets,
            AssimpImport.indices(mesh, mode.corners(), budget),
            materials.use(mesh.mMaterialIndex(), colors != null),
            Map.of()),
        budget);
  }

  private float @Nullable [] vectors(AIVector3D.@Nullable Buffer vectors) {
    return vectors == null ? null : AssimpImport.floats(vectors, 3, budget);
  }

  private static float @Nullable [] difference(float @Nullable [] target, float @Nullable [] base) {
    if (target == null || base == null || target.length != base.length) {
      return null;
    }
    for (int i = 0; i < target.length; i++) {
      target[i] -= base[i];
    }
    return target;
  }

  /** Null for a set that was never painted: all black, all white, or all Assimp's grey. */
  private float @Nullable [] colors(AIMesh mesh) {
    AIColor4D.Buffer source = mesh.mColors(0);
    if (source == null) {
      return null;
    }
    float[] colors = AssimpImport.floats(source, 4, budget);
    boolean black = true;
    boolean white = true;
    boolean grey = true;
    for (int i = 0; i < colors.length; i++) {
      grey &= i % 4 == 3 || colors[i] == 0.6f;
      colors[i] = i % 4 == 3 ? 1 : Floats.linear(colors[i]);
      black &= i % 4 == 3 || colors[i] == 0;
      white &= colors[i] == 1;
    }
    return black || white || grey ? null : colors;
  }

  private Primitive.Influences influences(AIMesh mesh, Map<Joint, Integer> known) {
    List<AIBone> bones = AssimpImport.list(mesh.mBones(), AIBone::create);
    bones.removeIf(
        bone -> bone.mNumWeights() == 0 || !nodes.containsKey(AssimpImport.text(bone.mName())));
    int[] counts = budget.ints(mesh.mNumVertices());
    for (AIBone bone : bones) {
      bone.mWeights().forEach(weight -> counts[weight.mVertexId()]++);
    }
    int width = Indices.highest(counts) > 4 ? MAX_INFLUENCES : 4;
    int[] joints = budget.ints((long) counts.length * width);
    float[] weights = budget.floats(joints.length);
    for (AIBone bone : bones) {
      var joint =
          new Joint(
              requireNonNull(nodes.get(AssimpImport.text(bone.mName()))),
              Arrays.stream(AssimpImport.matrix(bone.mOffsetMatrix())).boxed().toList());
      known.putIfAbsent(joint, known.size() + 1);
      int number = requireNonNull(known.get(joint));
      for (AIVertexWeight weight : bone.mWeights()) {
        int first = weight.mVertexId() * width;
        int weakest = first;
        for (int i = first; i < first + width; i++) {
          weakest = weights[i] < weights[weakest] ? i : weakest;
        }
        if (weight.mWeight() > weights[weakest]) {
          weights[weakest] = weight.mWeight();
          joints[weakest] = number;
        }
      }
    }
    return Primitives.influences(width, joints, weights);
  }
}
