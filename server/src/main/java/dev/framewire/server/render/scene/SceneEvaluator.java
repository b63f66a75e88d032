package dev.framewire.server.render.scene;

import dev.framewire.server.scene.MaterialOverride;
import dev.framewire.server.scene.SceneLight;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4x3d;
import org.joml.Matrix4x3dc;

/** Puts the poses of a scene's objects together into one. One thread uses it, once. */
final class SceneEvaluator {
  private record Posed(ObjectContent content, PoseRequest request) {}

  private record Restyled(MeshMaterial material, MaterialOverride override) {}

  private final Matrix4x3dc orientation;
  private final Map<String, Model> textures;

  /** Objects that are posed or styled alike share the result, and so can be instanced. */
  private final Map<Posed, ScenePose> poses = new HashMap<>();

  private final Map<Restyled, MeshMaterial> materials = new HashMap<>();
  private final List<MeshInstance> instances = new ArrayList<>();
  private final List<MeshInstance> subject = new ArrayList<>();
  private final List<ScenePose.LightInstance> lights = new ArrayList<>();
  private final List<ScenePose.CameraInstance> cameras = new ArrayList<>();
  private boolean hasStrays;
  private int firstNode;
  private int firstCamera;

  SceneEvaluator(Matrix4x3dc orientation, Map<String, Model> textures) {
    this.orientation = orientation;
    this.textures = textures;
  }

  ScenePose evaluate(List<SceneObject> objects, List<SceneLight> sceneLights, PoseRequest request) {
    for (SceneLight light : sceneLights) {
      lights.add(
          new ScenePose.LightInstance(
              light.light(), product(orientation, light.matrix()), light.shadow()));
    }
    for (int i = 0; i < objects.size(); i++) {
      SceneObject object = objects.get(i);
      add(
          i,
          object,
          poses.computeIfAbsent(
              new Posed(object.content(), request.forObject(object, firstNode)),
              key -> key.content().pose(key.request())));
      firstNode += object.content().nodeCount();
      firstCamera += object.content().cameras().size();
    }
    return new ScenePose(instances, hasStrays ? subject : instances, lights, cameras);
  }

  private void add(int index, SceneObject object, ScenePose pose) {
    Matrix4x3dc matrix = product(orientation, object.matrix());
    for (ScenePose.CameraInstance camera : pose.cameras()) {
      cameras.add(
          new ScenePose.CameraInstance(
              firstCamera + camera.index(), camera.camera(), product(matrix, camera.matrix())));
    }
    if (!object.visible()) {
      return;
    }
    for (ScenePose.LightInstance light : pose.lights()) {
      lights.add(
          new ScenePose.LightInstance(
              light.light(), product(matrix, light.matrix()), light.shadow()));
    }
    int first = instances.size();
    pose.instances().forEach(instance -> instances.add(place(index, object, matrix, instance)));
    if (pose.hasStrays()) {
      hasStrays = true;
      pose.subject().forEach(instance -> subject.add(place(index, object, matrix, instance)));
    } else {
      subject.addAll(instances.subList(first, instances.size()));
    }
  }

  private MeshInstance place(
      int index, SceneObject object, Matrix4x3dc matrix, MeshInstance instance) {
    return new MeshInstance(
        index,
        firstNode + instance.node(),
        instance.shape(),
        restyle(instance.material(), object),
        product(matrix, instance.matrix()),
        instance.mirrored() != (matrix.determinant() < 0));
  }

  private MeshMaterial restyle(MeshMaterial material, SceneObject object) {
    if (object.materials().isEmpty()) {
      return material;
    }
    MaterialOverride override = material.select(object.materials());
    return override.equals(MaterialOverride.NONE)
        ? material
        : materials.computeIfAbsent(
            new Restyled(material, override),
            key -> material.overridden(override, textures.get(override.texture())));
  }

  private static Matrix4x3dc product(Matrix4x3dc outer, Matrix4x3dc inner) {
    return outer.mul(inner, new Matrix4x3d());
  }
}
