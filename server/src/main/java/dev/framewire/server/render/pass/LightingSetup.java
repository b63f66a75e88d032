package dev.framewire.server.render.pass;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.ScreenBounds;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.lighting.PunctualLights;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.View;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What lights a frame. It is known before the depth range and the materials, which depend on it.
 *
 * @param shadowed whether the environment casts shadows
 */
record LightingSetup(
    Environment environment,
    PunctualLights lights,
    @Nullable GroundShadow ground,
    boolean shadowed) {
  static LightingSetup of(
      View view,
      Environment environment,
      PunctualLights lights,
      ScenePose pose,
      Frustum frustum,
      DevicePolicy policy) {
    boolean color = view.channel() == Channel.COLOR;
    return new LightingSetup(
        environment.orThatOf(pose.instances().stream().map(i -> i.material().model()).distinct()),
        lights,
        color && view.shadow() ? GroundShadow.under(pose, frustum) : null,
        color
            && view.quality() == View.Quality.BEST
            && view.environmentIntensity() > 0
            && policy.hasFloatTargets());
  }

  /** The pixels and depths that lighting draws on, beside those of the instances. */
  ScreenBounds extent(Frustum frustum, Region frame) {
    return ground == null ? ScreenBounds.NONE : ground.extent(frustum, frame);
  }

  /** How many pixels beyond a tile its screen-space filters read. */
  int margin() {
    return 4;
  }

  MaterialPermutation.LightingOptions shaderOptions() {
    return new MaterialPermutation.LightingOptions(
        lights.isEmpty() ? List.of() : List.of("LIGHTS"),
        shadowed ? List.of("SHADOWED") : List.of());
  }
}
