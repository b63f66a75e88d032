package dev.framewire.server.importer.assimp;

import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.FloatList;
import dev.framewire.server.scene.Animation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lwjgl.assimp.AIAnimation;
import org.lwjgl.assimp.AIMeshMorphAnim;
import org.lwjgl.assimp.AIMeshMorphKey;
import org.lwjgl.assimp.AINodeAnim;
import org.lwjgl.assimp.AIQuatKey;
import org.lwjgl.assimp.AIVectorKey;

/** Converts Assimp's animations. */
final class AssimpAnimations {
  /** Assimp's rate for a file that gives none. */
  private static final double DEFAULT_TICKS_PER_SECOND = 25;

  private final List<Animation.Track> tracks = new ArrayList<>();
  private final double ticksPerSecond;
  private final Budget budget;

  private AssimpAnimations(double ticksPerSecond, Budget budget) {
    this.ticksPerSecond = ticksPerSecond > 0 ? ticksPerSecond : DEFAULT_TICKS_PER_SECOND;
    this.budget = budget;
  }

  /**
   * Converts one.
   *
   * @param targets the number of morph targets of a node's mesh
   */
  static Animation convert(
      AIAnimation animation, Map<String, Integer> nodes, IntUnaryOperator targets, Budget budget) {
    var result = new AssimpAnimations(animation.mTicksPerSecond(), budget);
    for (AINodeAnim channel : AssimpImport.list(animation.mChannels(), AINodeAnim::create)) {
      Integer node = nodes.get(AssimpImport.text(channel.mNodeName()));
      if (node != null) {
        result.addVectors(node, Animation.Property.TRANSLATION, channel.mPositionKeys());
        result.addRotations(node, channel.mRotationKeys());
        result.addVectors(node, Animation.Property.SCALE, channel.mScalingKeys());
      }
    }
    for (AIMeshMorphAnim channel :
        AssimpImport.list(animation.mMorphMeshChannels(), AIMeshMorphAnim::create)) {
      // For FBX the node's name is followed by a star and the number of its geometry.
      String name = AssimpImport.text(channel.mName());
      Integer node = nodes.getOrDefault(name, nodes.get(name.replaceFirst("\\*[0-9]+$", "")));
      if (node != null && channel.mNumKeys() > 0) {
        result.addWeights(node, targets.applyAsInt(node), channel.mKeys());
      }
    }
    return new Animation(AssimpImport.text(animation.mName()), 0, result.tracks);
  }

  private void addVectors(
      int node, Animation.Property property, AIVectorKey.@Nullable Buffer keys) {
    if (keys != null) {
      var values = new FloatList(budget);
      keys.forEach(key -> values.add(key.mValue().x(), key.mValue().y(), key.mValue().z()));
      add(node, property, keys.limit(), i -> keys.get(i).mTime(), values.toArray());
    }
  }

  private void addRotations(int node, AIQuatKey.@Nullable Buffer keys) {
    if (keys != null) {
      var values = new FloatList(budget);
      for (AIQuatKey key : keys) {
        values.add(key.mValue().x(), key.mValue().y(), key.mValue().z());
        values.add(key.mValue().w());
      }
      add(
          node,
          Animation.Property.ROTATION,
          keys.limit(),
          i -> keys.get(i).mTime(),
          values.toArray());
    }
  }

  private void addWeights(int node, int targets, AIMeshMorphKey.Buffer keys) {
    float[] values = budget.floats((long) keys.limit() * targets);
    for (int i = 0; i < keys.limit(); i++) {
      AIMeshMorphKey key = keys.get(i);
      for (int k = 0; k < key.mNumValuesAndWeights(); k++) {
        int target = key.mValues().get(k);
        if (target >= 0 && target < targets) {
          values[i * targets + target] = (float) key.mWeights().get(k);
        }
      }
    }
    add(node, Animation.Property.WEIGHTS, keys.limit(), i -> keys.get(i).mTime(), values);
  }

  private void add(
      int node, Animation.Property property, int count, IntToDoubleFunction ticks, float[] values) {
    float[] times = budget.floats(count);
    for (int i = 0; i < count; i++) {
      times[i] = (float) (ticks.applyAsDouble(i) / ticksPerSecond);
    }
    if (count > 0) {
      tracks.add(
          new Animation.Track(node, property, Animation.Interpolation.LINEAR, times, values));
    }
  }
}
