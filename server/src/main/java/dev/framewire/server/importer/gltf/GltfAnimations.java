package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.builder.SceneBuilder;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Skin;
import java.util.ArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a glTF's skins and animations. */
final class GltfAnimations {
  private static final Pattern NODE_POINTER = Pattern.compile("/nodes/([0-9]{1,9})/(\\w+)");

  private GltfAnimations() {}

  static Skin skin(Json skin, int nodeCount, GltfAccessors accessors, Budget budget) {
    var joints = new int[skin.get("joints").size()];
    if (joints.length == 0) {
      throw skin.get("joints").wrong("1 or more nodes");
    }
    for (int i = 0; i < joints.length; i++) {
      joints[i] = skin.get("joints").at(i).index(nodeCount);
    }
    float[] matrices = budget.floats(joints.length * 16L);
    Json reference = skin.get("inverseBindMatrices");
    if (!reference.exists()) {
      for (int i = 0; i < matrices.length; i++) {
        matrices[i] = i % 16 % 5 == 0 ? 1 : 0;
      }
    } else if (accessors.count(reference) < joints.length) {
      throw BadModel.expected(
          "count of " + reference.path(), accessors.count(reference), "one for each joint");
    } else {
      System.arraycopy(accessors.floats(reference, 16), 0, matrices, 0, matrices.length);
    }
    return new Skin(joints, matrices);
  }

  static Animation animation(
      Json gltf, Json animation, SceneBuilder scene, GltfAccessors accessors) {
    var tracks = new ArrayList<Animation.Track>();
    var pointers = new GltfPointers(gltf, scene);
    for (Json channel : animation.get("channels").items()) {
      Json target = channel.get("target");
      String pointer = target.extension(GltfExtensions.POINTER).get("pointer").text("");
      Matcher ofNode = NODE_POINTER.matcher(pointer);
      Animation.Property property =
          property(ofNode.matches() ? ofNode.group(2) : target.get("path").text(""));
      if (pointer.isEmpty() && (property == null || !target.get("node").exists())) {
        continue;
      }
      Json sampler = animation.get("samplers").at(channel.get("sampler"));
      Json output = sampler.get("output");
      Animation.Interpolation interpolation =
          switch (sampler.get("interpolation").text("")) {
            case "STEP" -> Animation.Interpolation.STEP;
            case "CUBICSPLINE" -> Animation.Interpolation.CUBIC_SPLINE;
            default -> Animation.Interpolation.LINEAR;
          };
      float[] times = accessors.floats(sampler.get("input"), 1);
      float[] values = accessors.floats(output, accessors.width(output));
      if (property == null) {
        pointers.add(pointer, interpolation, times, values);
      } else {
        int node =
            ofNode.matches()
                ? Integer.parseInt(ofNode.group(1))
                : target.get("node").index(scene.nodes.size());
        tracks.add(new Animation.Track(node, property, interpolation, times, values));
      }
    }
    return new Animation(animation.name(), 0, tracks, pointers.finish());
  }

  /** Null for a path that some extension defines. */
  private static Animation.@Nullable Property property(String path) {
    return switch (path) {
      case "translation" -> Animation.Property.TRANSLATION;
      case "rotation" -> Animation.Property.ROTATION;
      case "scale" -> Animation.Property.SCALE;
      case "weights" -> Animation.Property.WEIGHTS;
      default -> null;
    };
  }
}
