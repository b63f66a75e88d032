package dev.framewire.server.engine.stream.state;

import dev.framewire.server.base.Region;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.render.lighting.Environment;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.scene.View;
import org.jspecify.annotations.Nullable;

/**
 * A stream's state between two commands. Immutable.
 *
 * @param request the view as the client gave it
 * @param time how far the animation has played, or null for the rest pose
 * @param moving true if a later snapshot will have another time
 */
public record Snapshot(
    RenderScene scene,
    FrameRequest request,
    Environment environment,
    SceneOverrides overrides,
    @Nullable Double time,
    boolean moving) {
  public View view() {
    return request.view();
  }

  /** The overrides for a picture of another size than the view's. */
  SceneOverrides overridesAt(int width, int height) {
    if (width == view().width() && height == view().height()) {
      return overrides;
    }
    double x = (double) width / view().width();
    double y = (double) height / view().height();
    return new SceneOverrides(
        overrides.hidden(),
        overrides.transforms(),
        overrides.textures(),
        overrides.meshes().stream().map(mesh -> scaled(mesh, y)).toList(),
        overrides.layers().stream()
            .map(
                layer ->
                    new SceneOverrides.Layer(
                        layer.texture(), scaled(layer.region(), x, y), layer.over()))
            .toList());
  }

  private static Region scaled(Region region, double x, double y) {
    int left = (int) Math.round(region.x() * x);
    int top = (int) Math.round(region.y() * y);
    int right = (int) Math.round((region.x() + region.width()) * x);
    int bottom = (int) Math.round((region.y() + region.height()) * y);
    return new Region(left, top, Math.max(1, right - left), Math.max(1, bottom - top));
  }

  private static SceneOverrides.BufferMesh scaled(SceneOverrides.BufferMesh mesh, double scale) {
    return new SceneOverrides.BufferMesh(
        mesh.mode(),
        mesh.positions(),
        mesh.normals(),
        mesh.colors(),
        mesh.indices(),
        mesh.vertexCount(),
        mesh.count(),
        mesh.color(),
        (float) Math.max(1, mesh.pointSize() * scale),
        mesh.boundsMin(),
        mesh.boundsMax());
  }
}
