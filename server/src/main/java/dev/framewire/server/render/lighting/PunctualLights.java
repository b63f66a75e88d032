package dev.framewire.server.render.lighting;

import dev.framewire.server.base.Warning;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Light;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.joml.Vector3d;

/** The punctual lights of a pose. */
public final class PunctualLights {
  private static final int MAX_LIGHTS = 64;

  private final List<ScenePose.LightInstance> instances;

  public PunctualLights(ScenePose pose) {
    instances =
        pose.lights().stream()
            .filter(instance -> instance.matrix().isFinite() && instance.light().intensity() > 0)
            .sorted(
                Comparator.comparing(
                        (ScenePose.LightInstance instance) ->
                            instance.light().type() != Light.Type.DIRECTIONAL)
                    .thenComparingDouble(instance -> -instance.light().intensity()))
            .toList();
  }

  public boolean isEmpty() {
    return instances.isEmpty();
  }

  public Optional<Warning> warning() {
    return instances.size() <= MAX_LIGHTS
        ? Optional.empty()
        : Optional.of(
            new Warning(
                "TOO_MANY_LIGHTS",
                "only the strongest " + MAX_LIGHTS + " of " + instances.size() + " lights shine"));
  }

  /** The block of lights.glsl. */
  public float[] block(RenderSpace space) {
    int count = Math.min(MAX_LIGHTS, instances.size());
    var block = new FloatWriter(4 + 16 * MAX_LIGHTS).add(count, 0, 0, 0);
    for (ScenePose.LightInstance instance : instances.subList(0, count)) {
      Light light = instance.light();
      Vector3d back = instance.matrix().getColumn(2, new Vector3d());
      back = back.lengthSquared() > 0 ? back.normalize() : back.set(0, 0, 1);
      boolean distant = light.type() == Light.Type.DIRECTIONAL;
      block.add(
          distant ? back : space.fromWorld(instance.matrix().getTranslation(new Vector3d())),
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
}
