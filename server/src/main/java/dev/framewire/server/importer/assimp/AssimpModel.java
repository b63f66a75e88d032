package dev.framewire.server.importer.assimp;

import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Limit;
import dev.framewire.server.importer.builder.SceneCheck;
import dev.framewire.server.importer.builder.Transforms;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.reader.Format;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.SceneCamera;
import dev.framewire.server.scene.Transform;
import dev.framewire.server.scene.UpAxis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.lwjgl.assimp.AIAnimation;
import org.lwjgl.assimp.AICamera;
import org.lwjgl.assimp.AINode;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIVector3D;
import org.lwjgl.assimp.Assimp;

/** Turns Assimp's node tree for a file into ours. Runs in an importer process. */
final class AssimpModel {
  private static final int STEPS =
      Assimp.aiProcess_Triangulate
          | Assimp.aiProcess_JoinIdenticalVertices
          | Assimp.aiProcess_SortByPType;

  /** Assimp turns these from Z up to Y up and has no setting against it, so that is undone. */
  private static final Set<String> ALWAYS_TURNED = Set.of("3ds", "dxf");

  private final Format format;
  private final Budget budget;
  private final List<AINode> order = new ArrayList<>();
  private final List<List<Integer>> children = new ArrayList<>();
  private final Map<String, Integer> byName = new HashMap<>();
  private final List<SceneCamera> cameras = new ArrayList<>();
  private final List<Node> cameraNodes = new ArrayList<>();

  private AssimpModel(Format format, Budget budget) {
    this.format = format;
    this.budget = budget;
  }

  static AssimpTask.Result read(AssimpTask request, Budget budget) {
    int keepAxes = request.keepAxes() ? 1 : 0;
    Map<String, Integer> settings =
        Map.of(
            Assimp.AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1,
            Assimp.AI_CONFIG_IMPORT_REMOVE_EMPTY_BONES, 0,
            Assimp.AI_CONFIG_IMPORT_FBX_READ_LIGHTS, 0,
            Assimp.AI_CONFIG_IMPORT_FBX_IGNORE_UP_DIRECTION, keepAxes,
            Assimp.AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, keepAxes);
    Format format = request.format();
    String what = "the " + format.name() + " file";
    try (var run = new AssimpImport(request.bytes(), format.extensions().get(0), settings, what)) {
      if (run.scene().mNumMeshes() == 0) {
        throw SceneCheck.noGeometry();
      }
      run.process(STEPS);
      return new AssimpModel(request.format(), budget).convert(run.scene());
    }
  }

  private AssimpTask.Result convert(AIScene scene) {
    order.add(requireNonNull(scene.mRootNode()));
    for (int i = 0; i < order.size(); i++) {
      byName.putIfAbsent(AssimpImport.text(order.get(i).mName()), i);
      children.add(new ArrayList<>());
      for (AINode child : AssimpImport.list(order.get(i).mChildren(), AINode::create)) {
        children.get(i).add(order.size());
        order.add(child);
      }
      budget.check(Limit.NODES, order.size(), "nodes");
    }
    AssimpImport.list(scene.mCameras(), AICamera::create).forEach(this::addCamera);
    var materials = new AssimpMaterials(scene, format, budget);
    var meshes = new AssimpMeshes(scene, materials, byName, budget);
    var nodes = new ArrayList<Node>();
    for (AINode node : order) {
      int index = nodes.size();
      AssimpMeshes.Use use = meshes.use(node, index);
      nodes.add(
          new Node(
              AssimpImport.text(node.mName()),
              transform(node, index),
              children.get(index),
              use.mesh(),
              use.skin(),
              -1,
              -1,
              null,
              null,
              FbxProperties.isVisible(node)));
    }
    nodes.addAll(cameraNodes);
    var animations = new ArrayList<Animation>();
    for (AIAnimation animation : AssimpImport.list(scene.mAnimations(), AIAnimation::create)) {
      animations.add(
          AssimpAnimations.convert(
              animation,
              byName,
              node -> {
                int mesh = nodes.get(node).mesh();
                return mesh < 0 ? 0 : meshes.meshes.get(mesh).weights().length;
              },
              budget));
    }
    return new AssimpTask.Result(
        nodes,
        meshes.meshes,
        materials.materials,
        materials.embedded,
        meshes.skins,
        animations,
        cameras,
        List.of());
  }

  private Transform transform(AINode node, int index) {
    double[] matrix = AssimpImport.matrix(node.mTransformation());
    if (index == 0 && ALWAYS_TURNED.contains(format.id())) {
      new Matrix4d()
          .set(Transforms.turningUp(UpAxis.NEGATIVE_Z))
          .mul(new Matrix4d().set(matrix))
          .get(matrix);
    }
    return new Transform.Matrix(matrix);
  }

  /** A camera gets a node of its own, which turns -Z to where Assimp says that it looks. */
  private void addCamera(AICamera camera) {
    String name = AssimpImport.text(camera.mName());
    Integer parent = byName.get(name);
    // Assimp gives half the angle for FBX, and all of it for COLLADA.
    double half = camera.mHorizontalFOV() / (format.id().equals("fbx") ? 1 : 2);
    double fov = 2 * Math.atan(Math.tan(half) / (camera.mAspect() > 0 ? camera.mAspect() : 1));
    Matrix4d place =
        new Matrix4d()
            .translation(vector(camera.mPosition()))
            .rotateTowards(vector(camera.mLookAt()).negate(), vector(camera.mUp()));
    if (parent == null || !(fov > 0 && fov < Math.PI) || !place.isFinite()) {
      return;
    }
    double near = camera.mClipPlaneNear();
    near = near > 0 && Double.isFinite(near) ? near : 0.1;
    double far = camera.mClipPlaneFar() > near ? camera.mClipPlaneFar() : Double.POSITIVE_INFINITY;
    children.get(parent).add(order.size() + cameraNodes.size());
    var transform = new Transform.Matrix(place.get(new double[16]));
    cameraNodes.add(new Node("", transform, List.of(), -1, -1, cameras.size(), -1, null, null));
    cameras.add(new SceneCamera(name, false, fov, near, far));
  }

  private static Vector3d vector(AIVector3D vector) {
    return new Vector3d(vector.x(), vector.y(), vector.z());
  }
}
