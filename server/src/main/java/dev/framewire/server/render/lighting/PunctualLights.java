package dev.framewire.server.render.lighting;

import dev.framewire.server.base.Warning;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Light;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.joml.Vector3d;

/** The punctual lights of a pose. */
public final class PunctualLights {
  private static final int MAX_LIGHTS = 64;

  /** Each shadow draws the whole scene once more. */
  public static final int MAX_SHADOWS = 8;

  private final List<ScenePose.LightInstance> instances;

  public PunctualLights(ScenePose pose) {
    instances =
        pose.lights().stream()
            .filter(instance -> instance.matrix().isFinite() && instance.light().intensity() > 0)
            .sorted(
                Comparator.comparing((ScenePose.LightInstance instance) -> !castsShadow(instance))
                    .thenComparing(instance -> instance.light().type() != Light.Type.DIRECTIONAL)
                    .thenComparingDouble(instance -> -instance.light().intensity()))
            .toList();
  }

  public boolean isEmpty() {
    return instances.isEmpty();
  }

  public boolean castShadows() {
    return !isEmpty() && castsShadow(instances.get(0));
  }

  /** One for each light that casts a shadow. Those lights come first in {@link #block}. */
  public List<ShadowMap> shadowMaps(ScenePose pose, Frustum camera) {
    return instances.stream()
        .filter(PunctualLights::castsShadow)
        .limit(MAX_SHADOWS)
        .map(instance -> ShadowMap.of(instance, pose, camera))
        .toList();
  }

  public List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    if (instances.size() > MAX_LIGHTS) {
      String text =
          "only the strongest " + MAX_LIGHTS + " of " + instances.size() + " lights shine";
      warnings.add(new Warning("TOO_MANY_LIGHTS", text));
    }
    long shadows = instances.stream().filter(PunctualLights::castsShadow).count();
    if (shadows > MAX_SHADOWS) {
      String text = "only " + MAX_SHADOWS + " of the " + shadows + " lights with a shadow cast one";
      warnings.add(new Warning("TOO_MANY_LIGHTS", text));
    }
    return warnings;
  }

  /** The block of lights.glsl. */
  public float[] block(RenderSpace space) {
    int count = Math.min(MAX_LIGHTS, instances.size());
    var block = new FloatWriter(4 + 16 * MAX_LIGHTS).add(count, 0, 0, 0);
    for (ScenePose.LightInstance instance : instances.subList(0, count)) {
      Light light = instance.light();
      Vector3d back = back(instance);
      boolean directional = light.type() == Light.Type.DIRECTIONAL;
      block.add(
          directional ? back : space.fromWorld(instance.matrix().getTranslation(new Vector3d())),
          directional ? 0 : 1);
      block.add(
          new Vector3d(light.color()).mul(light.intensity()),
          directional || light.range() <= 0 ? 0 : 1 / light.range());
      boolean spot = light.type() == Light.Type.SPOT;
      double outer = Math.cos(light.outerConeAngle());
      double coneScale = spot ? 1 / Math.max(1e-3, Math.cos(light.innerConeAngle()) - outer) : 0;
      block.add(back.negate(), coneScale).add(spot ? -outer * coneScale : 1, 0, 0, 0);
    }
    return block.toArray();
  }

  /** The unit vector against which a light shines. */
  static Vector3d back(ScenePose.LightInstance instance) {
    Vector3d back = instance.matrix().getColumn(2, new Vector3d());
    return back.lengthSquared() > 0 ? back.normalize() : back.set(0, 0, 1);
  }

  private static boolean castsShadow(ScenePose.LightInstance instance) {
    return instance.shadow() && instance.light().type() != Light.Type.POINT;
  }
}
