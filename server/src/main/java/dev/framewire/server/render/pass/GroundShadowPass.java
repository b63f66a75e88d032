package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import java.util.Arrays;
import java.util.List;
import org.joml.Matrix4d;

/**
 * Computes a {@link GroundShadow}, or finds it among the idle render targets, and draws it.
 *
 * <p>A surface at a height h hides the sky from the ground within about h of the point under it. So
 * the model is cut into four horizontal slices, and each is blurred by its height. Nothing is
 * sampled sparsely, so thin parts leave no streaks.
 */
final class GroundShadowPass {
  /** The samples of the model across one texel of the shadow. */
  private static final int SAMPLES = 3;

  /** The slices' heights, as shares of the shadow's reach. */
  private static final double[] HEIGHTS = {0.03, 0.08, 0.19, 0.42};

  private static final Shader SLICES = filter("ground_slices.frag", "SAMPLES " + SAMPLES);
  private static final Shader BLUR = filter("ground_blur.frag", "STEP");
  private static final Shader LAST_BLUR = filter("ground_blur.frag", "LAST");
  private static final Shader GROUND =
      new Shader("lighting/ground.vert", "lighting/ground.frag", List.of());
  static final List<Shader> SHADERS = List.of(SLICES, BLUR, LAST_BLUR, GROUND);

  private final CommandList commandList;
  private final GroundShadow ground;
  private final Region size;
  private final RenderTarget shadow;
  private final UniformArena.Range square;

  GroundShadowPass(CommandList commandList, GroundShadow ground) {
    this.commandList = commandList;
    this.ground = ground;
    FramePlan plan = commandList.plan();
    int side =
        switch (plan.view().quality()) {
          case DRAFT -> 64;
          case STANDARD -> 160;
          case BEST -> 256;
        };
    size = Region.of(side, side);
    shadow =
        commandList.cachedTarget(
            GroundShadowKey.of(plan, ground),
            RenderTarget.Spec.color(TextureFormat.RGBA8, size),
            this::compute);
    Matrix4d renderFromSquare = ground.below().clipFrom(plan.space()).invert();
    square = commandList.arena().put(new FloatWriter(16).add(renderFromSquare).toArray());
  }

  /** The ground is behind everything else, as the model and the camera are both above it. */
  void draw(Pass pass) {
    pass.blend(Pass.Blend.UNDER);
    pass.program(commandList.resources().get(GROUND));
    square.bind(pass, 1);
    pass.texture(2, shadow.color(), Sampler.Spec.clamped(Sampler.Filter.LINEAR));
    pass.draw(Pass.Topology.TRIANGLES, 0, 6, 1);
  }

  private void compute(RenderTarget result) {
    FramePlan plan = commandList.plan();
    Region samples = Region.of(SAMPLES * size.width(), SAMPLES * size.height());
    RenderTarget heights =
        commandList.target(RenderTarget.Spec.color(TextureFormat.RGBA8, samples));
    commandList.clear(heights, 0, 0, 0, 0);
    new ScenePass(
            commandList, heights, RenderView.through(ground.below(), ground.space(), samples), null)
        .draw(plan.lighting().heights(), pass -> pass.blend(Pass.Blend.MAX));

    var spec = RenderTarget.Spec.color(plan.policy().sumFormat(), size);
    RenderTarget slices = commandList.target(spec);
    RenderTarget halfBlurred = commandList.target(spec);
    var scales = new FloatWriter(8);
    Arrays.stream(HEIGHTS).forEach(h -> scales.add(ground.below().far() / (h * ground.reach())));
    apply(SLICES, heights, slices, scales);

    double reach = ground.reach() * size.width() / (2 * ground.below().halfWidth());
    double variance = 0;
    double widest = Math.pow(HEIGHTS[HEIGHTS.length - 1] * reach, 2);
    for (int stride = 1; variance < widest; stride *= 2) {
      // A whole step adds the square of its stride to the blur's variance.
      var amounts = new FloatWriter(4);
      for (double height : HEIGHTS) {
        double missing = Math.max(0.5, Math.pow(height * reach, 2)) - variance;
        amounts.add(Math.max(0, Math.min(1, missing / (stride * stride))));
      }
      variance += stride * stride;
      boolean last = variance >= widest;
      apply(BLUR, slices, halfBlurred, new FloatWriter(8).add(amounts.toArray()).add(stride));
      apply(
          last ? LAST_BLUR : BLUR,
          halfBlurred,
          last ? result : slices,
          new FloatWriter(8).add(amounts.toArray()).add(0).add(stride));
    }
  }

  private void apply(Shader shader, RenderTarget from, RenderTarget to, FloatWriter parameters) {
    UniformArena.Range block = commandList.arena().put(parameters.toArray());
    commandList.fill(
        to,
        size,
        shader,
        pass -> {
          block.bind(pass, 1);
          from.bind(pass, 0);
        });
  }

  private static Shader filter(String file, String definition) {
    return new Shader(
        "lighting/parameters.vert", "lighting/" + file, List.of("PARAMETERS 2", definition));
  }
}
