package dev.framewire.server.render.lighting;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.camera.Frustum;
import dev.framewire.server.render.device.FloatWriter;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.View;
import dev.framewire.server.transfer.Upload;
import org.joml.Vector3d;

/**
 * An environment as a texture to show behind the model, with about one texel for each of a view's
 * pixels.
 */
public record Skybox(Environment environment, int width) implements Resource<Texture> {
  public static Skybox of(Environment environment, View view, Frustum frustum, Features features) {
    double pixelsAround = Math.PI * view.height() / tangent(frustum);
    int width = environment.width();
    while (width > 64 && (width > 2 * pixelsAround || width > features.maxTextureSize())) {
      width /= 2;
    }
    return new Skybox(environment, width);
  }

  /**
   * A std140 mat3 that turns (x, y, 1), where x and y run from -1 to 1 over a part of the frame,
   * into the direction in the environment that is seen there.
   */
  public static float[] rays(View view, Frustum frustum, Region part) {
    double halfHeight = tangent(frustum);
    double halfWidth = halfHeight * frustum.halfWidth() / frustum.halfHeight();
    double x = (2.0 * part.x() + part.width()) / view.width() - 1 - frustum.shiftX();
    double y = (2.0 * part.y() + part.height()) / view.height() - 1 - frustum.shiftY();
    double turn = -Math.toRadians(view.environmentRotation() % 360);
    Vector3d across = new Vector3d(frustum.right()).mul(halfWidth).rotateY(turn);
    Vector3d down = new Vector3d(frustum.up()).mul(-halfHeight).rotateY(turn);
    Vector3d centre =
        new Vector3d(frustum.back()).negate().rotateY(turn).fma(x, across).fma(y, down);
    return new FloatWriter(12)
        .add(across.mul((double) part.width() / view.width()), 0)
        .add(down.mul((double) part.height() / view.height()), 0)
        .add(centre, 0)
        .toArray();
  }

  /** The tangent of half the sky's height. Parallel rays would all show one colour. */
  public static double tangent(Frustum frustum) {
    return frustum.orthographic()
        ? Math.tan(Math.toRadians(Camera.DEFAULT.fov() / 2))
        : frustum.halfHeight();
  }

  @Override
  public Object owner() {
    return environment.owner();
  }

  @Override
  public long estimatedBytes() {
    return 2L * width * width;
  }

  @Override
  public Texture load(Upload upload) {
    Panorama whole = environment.panorama();
    int height =
        Math.max(
            1,
            Math.min(whole.height() * width / whole.width(), upload.features().maxTextureSize()));
    float[] rgb = whole.resized(width, height).image().rgb();
    Texture texture =
        upload.create(
            gl -> Texture.create(gl, Texture.Spec.flat(TextureFormat.RGB9_E5, width, height, 1)));
    upload.transfer(
        4 * width * height,
        bytes -> {
          for (int i = 0; i < width * height; i++) {
            bytes.putInt(4 * i, Panorama.pack(rgb, 3 * i));
          }
        },
        staged -> texture.write(0, 0, Region.of(width, height), staged, 0));
    return texture;
  }
}
