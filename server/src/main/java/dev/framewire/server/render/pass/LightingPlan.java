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
import dev.framewire.server.render.lighting.ShadowMap;
import dev.framewire.server.render.lighting.Skybox;
import dev.framewire.server.render.material.MaterialPermutation;
import dev.framewire.server.render.material.MaterialPermutations;
import dev.framewire.server.render.material.PassType;
import dev.framewire.server.render.scene.ScenePose;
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
  private final List<MaterialPermutation> heightPermutations;
  private final List<ShadowMap> shadowMaps;
  private final boolean occludes;
  private final int reach;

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
    ScenePose pose = setup.pose();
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

    List<VisibleInstance> opaque =
        setup.shadowed() || setup.cavities()
            ? seen.stream()
                .filter(
                    visible ->
                        permutations.of(visible, PassType.COLOR).queue()
                            == MaterialPermutation.RenderQueue.OPAQUE)
                .toList()
            : List.of();
    List<MaterialPermutation> receivers =
        opaque.stream()
            .map(visible -> permutations.of(visible, PassType.COLOR))
            .distinct()
            .filter(permutation -> !permutation.material().unlit())
            .filter(permutation -> setup.shadowed() || permutation.textures().entries().isEmpty())
            .toList();
    occludes = !receivers.isEmpty();
    // Deferred shading has the depths before it shades, which saves drawing them twice.
    boolean guided =
        occludes
            && (setup.shadowed() || !receivers.stream().allMatch(MaterialPermutation::isDeferred));
    shadowMaps = environmentTexture == null ? List.of() : setup.lights().shadowMaps(pose, frustum);
    reach = occludes && setup.cavities() ? AmbientOcclusion.reach(pose, frustum, view.height()) : 0;

    boolean casts = (occludes && setup.shadowed()) || !shadowMaps.isEmpty();
    Stream<VisibleInstance> blockers =
        all.stream()
            .filter(visible -> casts && !isClear(permutations.material(visible.instance())));
    Stream<VisibleInstance> guides = opaque.stream().filter(visible -> guided);
    guide = DrawList.opaque(DrawList.items(guides, permutations, PassType.GUIDE), space, policy);
    casters =
        DrawList.opaque(DrawList.items(blockers, permutations, PassType.SHADOW), space, policy);

    GroundShadow ground = setup.ground();
    List<DrawList.Item> aboveGround =
        ground == null
            ? List.of()
            : DrawList.items(all.stream(), permutations, PassType.HEIGHTS).toList();
    heights =
        DrawList.opaque(aboveGround.stream(), ground == null ? space : ground.space(), policy);
    heightPermutations = aboveGround.stream().map(DrawList.Item::permutation).distinct().toList();
  }

  /** What {@link LightingPass} needs loaded, beside the materials. */
  List<Resource<?>> needs() {
    List<Resource<?>> needs = new ArrayList<>();
    Stream.of(environmentTexture, skybox).filter(Objects::nonNull).forEach(needs::add);
    if (occludes) {
      needs.add(AmbientOcclusion.shader(setup));
    }
    if (occludes && setup.shadowed()) {
      needs.add(new EnvironmentLights(setup.environment()));
      needs.add(EnvironmentShadows.SHADER);
    }
    if (setup.ground() != null) {
      needs.addAll(GroundShadowPass.SHADERS);
    }
    return needs;
  }

  List<Warning> warnings() {
    return setup.lights().warnings();
  }

  /** The members of lighting/frame_fields.glsl. */
  float[] frameFields() {
    double rotation = Math.toRadians(view.environmentRotation() % 360);
    return new FloatWriter(6)
        .add(PrefilteredEnvironment.size(setup.environment()))
        .add(setup.environment().sweep() * view.environmentIntensity())
        .add(view.environmentIntensity())
        .add(Math.cos(rotation))
        .add(Math.sin(rotation))
        .add(AmbientOcclusion.step(view))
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
    return reach;
  }

  LightingSetup setup() {
    return setup;
  }

  /** True if some surface in view reads {@link AmbientOcclusion}. */
  boolean occludes() {
    return occludes;
  }

  List<ShadowMap> shadowMaps() {
    return shadowMaps;
  }

  @Nullable EnvironmentTexture environmentTexture() {
    return environmentTexture;
  }

  @Nullable Skybox skybox() {
    return skybox;
  }

  /** The surfaces that {@link AmbientOcclusion} draws; none if it uses the G-buffer's depths. */
  DrawList guide() {
    return guide;
  }

  /** The surfaces that cast the shadows of the environment and of lights, in view or not. */
  DrawList casters() {
    return casters;
  }

  /** The surfaces that cast the ground shadow, in view or not. */
  DrawList heights() {
    return heights;
  }

  /** Those of {@link #heights}, in an order that does not depend on the camera. */
  List<MaterialPermutation> heightPermutations() {
    return heightPermutations;
  }

  /** A transmissive material casts no shadow, unless a texture may make parts of it solid. */
  private static boolean isClear(Material material) {
    return material.scalar(Factor.TRANSMISSION) > 0.5
        && (material.scalar(Factor.METALLIC) < 0.5
            || material.textures().containsKey(Slot.METALLIC_ROUGHNESS));
  }
}
