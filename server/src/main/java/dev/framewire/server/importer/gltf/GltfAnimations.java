package dev.framewire.server.importer.gltf;

import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Json;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Skin;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/** Reads a glTF's skins and animations. */
final class GltfAnimations {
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

  static Animation animation(Json animation, int nodeCount, GltfAccessors accessors) {
    var tracks = new ArrayList<Animation.Track>();
    for (Json channel : animation.get("channels").items()) {
      Json target = channel.get("target");
      Animation.Property property = property(target.get("path").text(""));
      if (property == null || !target.get("node").exists()) {
        continue;
      }
      Json sampler = animation.get("samplers").at(channel.get("sampler"));
      Json output = sampler.get("output");
      tracks.add(
          new Animation.Track(
              target.get("node").index(nodeCount),
              property,
              switch (sampler.get("interpolation").text("")) {
                case "STEP" -> Animation.Interpolation.STEP;
                case "CUBICSPLINE" -> Animation.Interpolation.CUBIC_SPLINE;
                default -> Animation.Interpolation.LINEAR;
              },
              accessors.floats(sampler.get("input"), 1),
              accessors.floats(output, accessors.width(output))));
    }
    return new Animation(animation.name(), 0, tracks);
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
