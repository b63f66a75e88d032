package dev.framewire.server.http;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.framewire.v1.AnimationInfo;
import dev.framewire.v1.Camera;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.ObjectInfo;
import dev.framewire.v1.SceneInfo;
import dev.framewire.v1.Vector3;
import dev.framewire.v1.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** Results as JSON, with the keys that the command line's {@code --json} has. */
final class ApiJson {
  private static final Gson GSON = new Gson();

  private ApiJson() {}

  static JsonObject info(String model, SceneInfo info) {
    var json = new JsonObject();
    json.addProperty("model", model);
    json.addProperty("ok", true);
    json.add("error", null);
    json.add("warnings", warnings(info.getWarningsList()));
    json.addProperty("format", info.getFormat());
    json.add("bounds_min", point(info.getBoundsMin()));
    json.add("bounds_max", point(info.getBoundsMax()));
    json.addProperty("triangles", info.getTriangles());
    json.addProperty("vertices", info.getVertices());
    json.addProperty("meshes", info.getMeshes());
    json.addProperty("images", info.getImages());
    json.addProperty("lights", info.getLights());
    json.add("nodes", list(info.getNodesList()));
    json.add("node_parents", list(info.getNodeParentsList()));
    json.add("materials", list(info.getMaterialsList()));
    json.add("cameras", list(info.getCamerasList()));
    json.add("variants", list(info.getVariantsList()));
    json.add("animations", objects(info.getAnimationsList(), ApiJson::animation));
    json.add("objects", objects(info.getObjectsList(), ApiJson::object));
    return json;
  }

  /** Its keys are render options, whose values give this picture again. */
  static JsonObject camera(FrameStart frame) {
    Camera camera = frame.getCamera();
    var json = new JsonObject();
    if (camera.hasRadius() && camera.hasTarget() && camera.getPoseCount() == 0) {
      json.add("orbit", list(List.of(camera.getTheta(), camera.getPhi(), camera.getRadius())));
      json.add("target", point(camera.getTarget()));
      json.addProperty("fov", camera.getFov());
    }
    json.add("pose", list(frame.getPoseList()));
    if (frame.getIntrinsicsCount() > 0) {
      json.add("intrinsics", list(frame.getIntrinsicsList()));
    }
    return json;
  }

  static JsonArray warnings(List<Warning> warnings) {
    return objects(
        warnings,
        (warning, json) -> {
          json.addProperty("code", warning.getCode());
          json.addProperty("message", warning.getMessage());
        });
  }

  private static void animation(AnimationInfo animation, JsonObject json) {
    json.addProperty("name", animation.getName());
    json.addProperty("duration", animation.getDuration());
  }

  private static void object(ObjectInfo object, JsonObject json) {
    json.addProperty("name", object.getName());
    json.addProperty("model", object.getModel());
    json.addProperty("first_node", object.getFirstNode());
    json.addProperty("node_count", object.getNodeCount());
  }

  private static <T> JsonArray objects(List<T> items, BiConsumer<T, JsonObject> describe) {
    var array = new JsonArray();
    for (T item : items) {
      var json = new JsonObject();
      describe.accept(item, json);
      array.add(json);
    }
    return array;
  }

  private static JsonElement point(Vector3 point) {
    return list(List.of(point.getX(), point.getY(), point.getZ()));
  }

  private static JsonElement list(List<?> values) {
    return GSON.toJsonTree(new ArrayList<>(values));
  }
}
