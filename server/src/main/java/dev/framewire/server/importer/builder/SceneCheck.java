package dev.framewire.server.importer.builder;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Counts;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.mesh.Indices;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Skin;
import dev.framewire.server.scene.Transform;
import java.util.IdentityHashMap;

/** Checks what nodes refer to, and the size of the scene as it is drawn. */
public final class SceneCheck {
  /** About what the renderer keeps for one primitive of one node. */
  private static final int BYTES_PER_DRAW = 128;

  private final SceneBuilder scene;
  private final Budget budget;
  private final long[] elements;
  private final IdentityHashMap<int[], Integer> highestJoints = new IdentityHashMap<>();

  SceneCheck(SceneBuilder scene, Budget budget) {
    this.scene = scene;
    this.budget = budget;
    elements = new long[scene.meshes.size()];
  }

  void checkReferences() {
    var highestJoint = new int[elements.length];
    for (int i = 0; i < elements.length; i++) {
      for (Primitive primitive : scene.meshes.get(i).primitives()) {
        optional("material", primitive.material(), scene.materials.size());
        elements[i] += primitive.elementCount();
        highestJoint[i] = Math.max(highestJoint[i], highestJoint(primitive));
      }
    }
    scene.skins.forEach(this::checkSkin);
    for (Node node : scene.nodes) {
      checkNode(node);
      int joints = node.skin() < 0 ? 0 : scene.skins.get(node.skin()).joints().length;
      if (node.skin() >= 0 && node.mesh() >= 0 && highestJoint[node.mesh()] >= joints) {
        throw BadModel.index("joint of mesh " + node.mesh(), highestJoint[node.mesh()], joints);
      }
    }
  }

  /** The triangles, lines and points of these nodes, which must be within the limit. */
  long countElements(int[] drawn) {
    long total = 0;
    for (int index : drawn) {
      Node node = scene.nodes.get(index);
      if (node.mesh() >= 0) {
        long copies = node.instances() == null ? 1 : node.instances().length / 16;
        total = Counts.add(total, Counts.multiply(elements[node.mesh()], copies));
        budget.reserve(scene.meshes.get(node.mesh()).primitives().size(), BYTES_PER_DRAW);
      }
    }
    budget.check(Limit.TRIANGLES, total, "triangles");
    return total;
  }

  public static Failure noGeometry() {
    return new Failure(
        Reason.NO_GEOMETRY, "the model has no geometry: no triangles, lines or points to draw");
  }

  private void checkNode(Node node) {
    optional("mesh", node.mesh(), scene.meshes.size());
    optional("skin", node.skin(), scene.skins.size());
    optional("camera", node.camera(), scene.cameras.size());
    optional("light", node.light(), scene.lights.size());
    boolean finite = false;
    if (node.transform() instanceof Transform.Trs trs) {
      finite = isFinite(trs.translation()) && isFinite(trs.rotation()) && isFinite(trs.scale());
    } else if (node.transform() instanceof Transform.Matrix matrix) {
      finite = isFinite(matrix.elements());
    }
    if (!finite || (node.instances() != null && !Floats.allFinite(node.instances()))) {
      throw BadModel.because(
          "the transform of node " + Text.quote(node.name()) + " is not a finite number");
    }
  }

  private void checkSkin(Skin skin) {
    for (int joint : skin.joints()) {
      if (joint < 0 || joint >= scene.nodes.size()) {
        throw BadModel.index("joint of a skin", joint, scene.nodes.size());
      }
    }
    if (!Floats.allFinite(skin.inverseBindMatrices())) {
      throw BadModel.because("a skin's inverse bind matrix is not a finite number");
    }
  }

  private int highestJoint(Primitive primitive) {
    Primitive.Influences influences = primitive.influences();
    return influences == null
        ? 0
        : highestJoints.computeIfAbsent(influences.joints(), Indices::highest);
  }

  private static void optional(String what, int index, int count) {
    if (index < -1 || index >= count) {
      throw BadModel.index(what, index, count);
    }
  }

  /** As floats, which is how the device will see them. */
  private static boolean isFinite(double[] values) {
    for (double value : values) {
      if (!Float.isFinite((float) value)) {
        return false;
      }
    }
    return true;
  }
}
