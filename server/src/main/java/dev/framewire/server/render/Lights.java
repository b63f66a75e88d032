package dev.framewire.server.render;

import dev.framewire.server.base.Warning;
import dev.framewire.server.scene.Light;
import dev.framewire.server.scene.Scene;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.joml.Vector3d;

/** The punctual lights of a pose. */
final class Lights {
  private static final int MOST = 64;

  private final Scene scene;
  private final List<Pose.Mount> mounts;

  Lights(Scene scene, Pose pose) {
    this.scene = scene;
    mounts =
        pose.lights().stream()
            .filter(mount -> mount.matrix().isFinite() && light(mount).intensity() > 0)
            .sorted(
                Comparator.comparing(
                        (Pose.Mount mount) -> light(mount).type() != Light.Type.DIRECTIONAL)
                    .thenComparingDouble(mount -> -light(mount).intensity()))
            .toList();
  }

  boolean isEmpty() {
    return mounts.isEmpty();
  }

  Optional<Warning> warning() {
    return mounts.size() <= MOST
        ? Optional.empty()
        : Optional.of(
            new Warning(
                "TOO_MANY_LIGHTS",
                "only the strongest " + MOST + " of " + mounts.size() + " lights shine"));
  }

  /** The block of lights.glsl. */
  float[] block(Stage stage) {
    int count = Math.min(MOST, mounts.size());
    var block = new Floats(4 + 16 * MOST).add(count, 0, 0, 0);
    for (Pose.Mount mount : mounts.subList(0, count)) {
      Light light = light(mount);
      Vector3d back = mount.matrix().getColumn(2, new Vector3d());
      back = back.lengthSquared() > 0 ? back.normalize() : back.set(0, 0, 1);
      boolean distant = light.type() == Light.Type.DIRECTIONAL;
      block.add(
          distant ? back : stage.place(mount.matrix().getTranslation(new Vector3d())),
          distant ? 0 : 1);
      block.add(
          new Vector3d(light.color()).mul(light.intensity()),
          distant || light.range() <= 0 ? 0 : 1 / light.range());
      boolean spot = light.type() == Light.Type.SPOT;
      double outer = Math.cos(light.outerConeAngle());
      double coneScale = spot ? 1 / Math.max(1e-3, Math.cos(light.innerConeAngle()) - outer) : 0;
      block.add(back.negate(), coneScale).add(spot ? -outer * coneScale : 1, 0, 0, 0);
    }
    return block.toArray();
  }

  private Light light(Pose.Mount mount) {
    return scene.lights().get(mount.index());
  }
}
