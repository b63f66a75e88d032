package dev.framewire.server.render.pass;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Pass;
import dev.framewire.server.gl.Sampler;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.camera.ScreenBounds;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.RenderTarget;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.render.device.UniformArena;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.render.scene.VertexBounds;
import java.util.List;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.joml.Matrix4x3d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * A model's soft shadow on an invisible ground at its lowest point. contact.frag has the method.
 *
 * @param below sees the square of ground from underneath, with the ground as its near plane
 * @param reach how far from the model the shadow ends
 */
public record GroundShadow(Frustum below, double reach) {
  private static final Shader CONTACT = Shader.screen("contact.frag", List.of());
  private static final Shader GROUND = new Shader("ground.vert", "ground.frag", List.of());
  static final List<Shader> SHADERS = List.of(CONTACT, GROUND);

  /** In radii of the model. */
  private static final double REACH = 0.45;

  /** Returns null if there is nothing to cast a shadow, or the frustum is under the ground. */
  static @Nullable GroundShadow under(ScenePose pose, Frustum frustum) {
    double gap = 1e-3 * pose.radius();
    Vector3d centre = pose.centre().setComponent(1, pose.min().y() - gap);
    if (pose.instances().isEmpty()
        || (frustum.orthographic() ? frustum.back().y() <= 0 : frustum.eye().y() <= centre.y)) {
      return null;
    }
    Vector3d size = new Vector3d(pose.max()).sub(pose.min());
    double reach = REACH * pose.radius();
    double half = Math.max(size.x, size.z) / 2 + reach;
    return new GroundShadow(
        new Frustum(
            centre,
            new Vector3d(1, 0, 0),
            new Vector3d(0, 0, 1),
            new Vector3d(0, -1, 0),
            true,
            half,
            half,
            0,
            size.y + 2 * gap),
        reach);
  }

  ScreenBounds extent(Frustum frustum, Region frame) {
    VertexBounds square = VertexBounds.of(new float[] {-1, 0, -1, 1, 0, 1}, null);
    return ScreenBounds.of(
        square, new Matrix4x3d().translation(below.eye()).scale(below.halfWidth()), frustum, frame);
  }

  /** Adds the passes that work the shadow out, and returns the commands that draw it in a scene. */
  Consumer<Pass> record(CommandList commandList) {
    FramePlan plan = commandList.plan();
    int side = plan.policy().contactShadowSize();
    RenderTarget heights =
        commandList.target(
            RenderTarget.Spec.color(TextureFormat.RGBA8, Region.of(4 * side, 4 * side)));
    commandList.clear(heights, 0, 0, 0, 0);
    RenderView renderView = RenderView.through(below, plan.space(), heights.whole());
    new ScenePass(commandList, heights, renderView, null)
        .draw(plan.lighting().heights(), pass -> pass.blend(Pass.Blend.MAX));

    RenderTarget shadow =
        commandList.target(RenderTarget.Spec.color(TextureFormat.RGBA8, Region.of(side, side)));
    double width = 2 * below.halfWidth();
    UniformArena.Range contact =
        commandList
            .arena()
            .put(new FloatWriter(4).add(below.far() / width).add(reach / width).toArray());
    commandList.fill(
        shadow,
        shadow.whole(),
        CONTACT,
        pass -> {
          contact.bind(pass, 0);
          heights.bind(pass, 0);
        });
    UniformArena.Range ground =
        commandList
            .arena()
            .put(new FloatWriter(16).add(new Matrix4d(renderView.clip()).invert()).toArray());
    return pass -> {
      pass.depth(Pass.Depth.TEST);
      pass.blend(Pass.Blend.OVER);
      pass.program(commandList.resources().get(GROUND));
      ground.bind(pass, 1);
      pass.texture(2, shadow.color(), Sampler.Spec.clamped(Sampler.Filter.LINEAR));
      pass.draw(Pass.Topology.TRIANGLES, 0, 6, 1);
    };
  }
}
