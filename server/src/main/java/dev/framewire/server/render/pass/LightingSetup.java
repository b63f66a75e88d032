package dev.framewire.server.render.pass;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.ScreenBounds;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.lighting.PunctualLights;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.scene.MeshInstance;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What lights a frame. It is known before the depth range and the materials, which depend on it.
 *
 * @param shadowed whether the environment casts shadows
 * @param cavities whether nearby surfaces darken pockets and corners
 * @param shaderOptions what lit materials need defined for all this
 */
record LightingSetup(
    ScenePose pose,
    Environment environment,
    PunctualLights lights,
    @Nullable GroundShadow ground,
    boolean shadowed,
    boolean cavities,
    MaterialPermutation.LightingOptions shaderOptions) {
  static LightingSetup of(
      View view,
      Environment given,
      PunctualLights lights,
      ScenePose pose,
      Frustum frustum,
      DevicePolicy policy) {
    boolean color = view.channel() == Channel.COLOR;
    Map<Model, Double> untextured = color ? untexturedExcess(pose) : Map.of();
    Environment environment = given.orThatOf(untextured.keySet().stream());
    boolean plain = untextured.values().stream().anyMatch(excess -> excess > 0);
    boolean occludes = color && view.environmentIntensity() > 0 && policy.hasFloatTargets();
    boolean shadowed = occludes && view.quality() == View.Quality.BEST;
    boolean cavities = occludes && plain && view.quality() != View.Quality.DRAFT;

    List<String> lit = new ArrayList<>();
    if (!lights.isEmpty()) {
      lit.add("LIGHTS");
    }
    if (lights.castShadows()) {
      lit.add("SHADOW_TAPS " + ShadowMaps.taps(view.quality()));
    }
    if (plain && environment.isStudio()) {
      lit.add("STUDIO");
    }
    List<String> opaque = shadowed ? List.of("SHADOWED") : cavities ? List.of("CAVITY") : List.of();
    return new LightingSetup(
        pose,
        environment,
        lights,
        color && view.shadow() ? GroundShadow.under(pose, frustum) : null,
        shadowed,
        cavities,
        new MaterialPermutation.LightingOptions(lit, opaque));
  }

  /** The pixels and depths that lighting draws on, beside those of the instances. */
  ScreenBounds extent(Frustum frustum, Region frame) {
    return ground == null ? ScreenBounds.NONE : ground.extent(frustum, frame);
  }

  /** How many pixels beyond a tile its screen-space filters read. */
  int margin() {
    return 4;
  }

  /**
   * For each model, roughly the area of its solid, untextured surfaces, less that of its textured
   * and unlit ones. A few plain parts of a textured model are not worth a pass over the picture.
   */
  private static Map<Model, Double> untexturedExcess(ScenePose pose) {
    Map<Model, Double> excess = new LinkedHashMap<>();
    for (MeshInstance instance : pose.instances()) {
      Material material =
          Objects.requireNonNullElse(instance.material().material(), Material.DEFAULT);
      boolean plain = material.textures().isEmpty() && !material.unlit();
      boolean solid =
          instance.shape().traits().mode() == Primitive.Mode.TRIANGLES
              && material.alphaMode() != Material.AlphaMode.BLEND
              && material.scalar(Factor.TRANSMISSION) == 0;
      double radius = solid || !plain ? instance.scale() * instance.shape().bounds().radius() : 0;
      excess.merge(instance.material().model(), (plain ? radius : -radius) * radius, Double::sum);
    }
    return excess;
  }
}
