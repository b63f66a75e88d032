package dev.framewire.server.render.pass;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.base.Warning;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.RenderSpace;
import dev.framewire.server.render.camera.VisibleInstance;
import dev.framewire.server.render.device.DevicePolicy;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.render.lighting.EnvironmentLights;
import dev.framewire.server.render.lighting.EnvironmentTexture;
import dev.framewire.server.render.lighting.PrefilteredEnvironment;
import dev.framewire.server.render.lighting.PunctualLights;
import dev.framewire.server.render.lighting.Skybox;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialPermutations;
import dev.framewire.server.render.material.PassType;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.scene.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The draw lists and resources of a frame's lighting. It needs no GL. Immutable. */
final class LightingPlan {
  private final LightingSetup setup;
  private final View view;
  private final Frustum frustum;
  private final @Nullable EnvironmentTexture environmentTexture;
  private final @Nullable Skybox skybox;
  private final DrawList guide;
  private final DrawList casters;
  private final DrawList heights;

  /** {@code all} includes the instances that are out of view, as they still cast shadows. */
  LightingPlan(
      LightingSetup setup,
      View view,
      Frustum frustum,
      List<VisibleInstance> all,
      MaterialPermutations permutations,
      RenderSpace space,
      DevicePolicy policy) {
    this.setup = setup;
    this.view = view;
    this.frustum = frustum;
    boolean color = view.channel() == Channel.COLOR;
    List<VisibleInstance> seen =
        all.stream().filter(visible -> visible.bounds().isInView()).toList();
    environmentTexture =
        color && !seen.isEmpty() ? new EnvironmentTexture(setup.environment()) : null;
    skybox =
        color && view.skybox()
            ? Skybox.of(setup.environment(), view, frustum, policy.features())
            : null;

    Stream<VisibleInstance> receivers =
        seen.stream()
            .filter(
                visible ->
                    setup.shadowed()
                        && permutations.of(visible, PassType.COLOR).queue()
                            == MaterialPermutation.RenderQueue.OPAQUE);
    Stream<VisibleInstance> blockers =
        all.stream()
            .filter(
                visible -> setup.shadowed() && !isClear(permutations.material(visible.instance())));
    Stream<VisibleInstance> aboveGround = all.stream().filter(visible -> setup.ground() != null);
    guide = DrawList.opaque(DrawList.items(receivers, permutations, PassType.GUIDE), space, policy);
    casters =
        DrawList.opaque(DrawList.items(blockers, permutations, PassType.SHADOW), space, policy);
    heights =
        DrawList.opaque(DrawList.items(aboveGround, permutations, PassType.HEIGHTS), space, policy);
  }

  /** What {@link LightingPass} needs loaded, beside the materials. */
  List<Resource<?>> needs() {
    List<Resource<?>> needs = new ArrayList<>();
    Stream.of(environmentTexture, skybox).filter(Objects::nonNull).forEach(needs::add);
    if (!guide.isEmpty()) {
      needs.add(new EnvironmentLights(setup.environment()));
      needs.add(EnvironmentShadows.SHADER);
    }
    if (setup.ground() != null) {
      needs.addAll(GroundShadow.SHADERS);
    }
    return needs;
  }

  List<Warning> warnings() {
    return setup.lights().warning().stream().toList();
  }

  /** True if {@link LightingPass#drawAfterOpaque} draws anything. */
  boolean drawsIntoScene() {
    return setup.ground() != null;
  }

  /** The members of lighting/frame_fields.glsl. */
  float[] frameFields() {
    double rotation = Math.toRadians(view.environmentRotation() % 360);
    return new FloatWriter(5)
        .add(PrefilteredEnvironment.size(setup.environment()))
        .add(setup.environment().sweep() * view.environmentIntensity())
        .add(view.environmentIntensity())
        .add(Math.cos(rotation))
        .add(Math.sin(rotation))
        .toArray();
  }

  /** See {@link Skybox#rays}. */
  float[] skyRays(Region part) {
    return Skybox.rays(view, frustum, part);
  }

  double skyExposure() {
    return view.exposure() * view.environmentIntensity();
  }

  /** How many pixels beyond a tile's margin ambient occlusion reads depths. */
  int reach() {
    return 0;
  }

  PunctualLights lights() {
    return setup.lights();
  }

  @Nullable GroundShadow ground() {
    return setup.ground();
  }

  @Nullable EnvironmentTexture environmentTexture() {
    return environmentTexture;
  }

  @Nullable Skybox skybox() {
    return skybox;
  }

  /** The surfaces that receive the environment's shadows. */
  DrawList guide() {
    return guide;
  }

  /** The surfaces that cast the environment's shadows, in view or not. */
  DrawList casters() {
    return casters;
  }

  /** The surfaces that cast the ground shadow, in view or not. */
  DrawList heights() {
    return heights;
  }

  /** A transmissive material casts no shadow, unless a texture may make parts of it solid. */
  private static boolean isClear(Material material) {
    return material.scalar(Factor.TRANSMISSION) > 0.5
        && (material.scalar(Factor.METALLIC) < 0.5
            || material.textures().containsKey(Slot.METALLIC_ROUGHNESS));
  }
}
