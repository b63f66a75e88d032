package dev.framewire.server.importer.builder;

import dev.framewire.server.base.Text;
import dev.framewire.server.importer.io.BadModel;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.Floats;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.scene.Animation;
import dev.framewire.server.scene.Node;
import dev.framewire.server.scene.Transform;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Leaves out the tracks that cannot be played, and readies the nodes of the others. */
final class AnimationRepair {
  private final SceneBuilder scene;
  private final Budget budget;
  private final IdentityHashMap<float[], Boolean> validTimes = new IdentityHashMap<>();
  private final IdentityHashMap<float[], Boolean> validValues = new IdentityHashMap<>();

  AnimationRepair(SceneBuilder scene, Budget budget) {
    this.scene = scene;
    this.budget = budget;
  }

  /** Also works out the duration. */
  Animation repair(Animation animation) {
    var tracks = new ArrayList<Animation.Track>();
    double duration = 0;
    for (Animation.Track track : animation.tracks()) {
      budget.cancellation().check();
      if (track.node() < 0 || track.node() >= scene.nodes.size()) {
        throw BadModel.index("animated node", track.node(), scene.nodes.size());
      }
      int width = width(track);
      if (width == 0) {
        continue;
      }
      if (!isPlayable(
          animation, fault(track.interpolation(), track.times(), track.values(), width))) {
        continue;
      }
      if (track.property() != Animation.Property.WEIGHTS) {
        splitMatrix(track.node());
      }
      tracks.add(track);
      duration = Math.max(duration, track.times()[track.times().length - 1]);
    }
    var pointers = new ArrayList<Animation.PointerTrack>();
    for (Animation.PointerTrack track : animation.pointers()) {
      budget.cancellation().check();
      if (isPlayable(
          animation,
          fault(track.interpolation(), track.times(), track.values(), track.pointer().width()))) {
        pointers.add(track);
        duration = Math.max(duration, track.times()[track.times().length - 1]);
      }
    }
    return new Animation(animation.name(), duration, List.copyOf(tracks), List.copyOf(pointers));
  }

  private boolean isPlayable(Animation animation, @Nullable String fault) {
    if (fault != null) {
      scene.warnings.add(
          Warnings.Code.INVALID_ANIMATION,
          "a track of animation " + Text.quote(animation.name()) + " is left out: " + fault);
    }
    return fault == null;
  }

  private int width(Animation.Track track) {
    int mesh = scene.nodes.get(track.node()).mesh();
    return switch (track.property()) {
      case TRANSLATION, SCALE -> 3;
      case ROTATION -> 4;
      case WEIGHTS -> mesh < 0 ? 0 : scene.meshes.get(mesh).weights().length;
    };
  }

  private @Nullable String fault(
      Animation.Interpolation interpolation, float[] times, float[] values, int width) {
    int perKey = interpolation == Animation.Interpolation.CUBIC_SPLINE ? 3 : 1;
    if (values.length != (long) times.length * width * perKey) {
      return "its numbers of times and values do not match";
    }
    if (!validTimes.computeIfAbsent(times, AnimationRepair::rises)) {
      return "its times do not rise";
    }
    return validValues.computeIfAbsent(values, Floats::allFinite)
        ? null
        : "a value is not a finite number";
  }

  private static boolean rises(float[] times) {
    for (int i = 1; i < times.length; i++) {
      if (times[i] < times[i - 1]) {
        return false;
      }
    }
    return times.length > 0 && Floats.allFinite(times);
  }

  private void splitMatrix(int index) {
    Node node = scene.nodes.get(index);
    if (node.transform() instanceof Transform.Matrix matrix) {
      scene.nodes.set(index, node.withTransform(Transforms.decompose(matrix.elements())));
    }
  }
}
