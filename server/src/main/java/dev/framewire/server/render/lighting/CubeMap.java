package dev.framewire.server.render.lighting;

import dev.framewire.server.codec.HdrImage;
import dev.framewire.server.codec.Srgb;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.codec.ffi.NativeBytes;
import dev.framewire.server.scene.Image;
import dev.framewire.server.scene.ImageBasedLight;
import java.nio.ByteBuffer;
import java.util.List;
import org.joml.Matrix3d;
import org.joml.Quaterniond;
import org.joml.Vector3d;

/** Turns the cube map of EXT_lights_image_based into an equirectangular image. */
final class CubeMap {
  /** Larger faces are halved: a panorama four times as wide is all that reflections can use. */
  private static final int MAX_FACE = 512;

  /**
   * For each face, the directions of its centre, its right and its bottom. They are OpenGL's,
   * mirrored from side to side as the extension says.
   */
  private static final List<Matrix3d> FACES =
      List.of(
          new Matrix3d(1, 0, 0, 0, 0, 1, 0, -1, 0),
          new Matrix3d(-1, 0, 0, 0, 0, -1, 0, -1, 0),
          new Matrix3d(0, 1, 0, -1, 0, 0, 0, 0, 1),
          new Matrix3d(0, -1, 0, -1, 0, 0, 0, 0, -1),
          new Matrix3d(0, 0, 1, -1, 0, 0, 0, -1, 0),
          new Matrix3d(0, 0, -1, 1, 0, 0, 0, -1, 0));

  private CubeMap() {}

  static int width(ImageBasedLight light) {
    return 4 * Math.max(64, Math.min(MAX_FACE, light.faces().get(0).width()));
  }

  /** With the light's own rotation and intensity applied. */
  static HdrImage toPanorama(ImageBasedLight light) {
    List<HdrImage> faces = light.faces().stream().map(CubeMap::decode).toList();
    double[] q = light.rotation();
    var inverse = new Quaterniond(q[0], q[1], q[2], q[3]).conjugate();
    int width = width(light);
    float[] rgb = new float[3 * width * (width / 2)];
    var direction = new Vector3d();
    for (int y = 0; y < width / 2; y++) {
      double polar = 2 * Math.PI * (y + 0.5) / width;
      for (int x = 0; x < width; x++) {
        double around = 2 * Math.PI * ((x + 0.5) / width - 0.5);
        double ring = Math.sin(polar);
        direction.set(ring * Math.cos(around), Math.cos(polar), ring * Math.sin(around));
        int axis = direction.rotate(inverse).maxComponent();
        int face = 2 * axis + (direction.get(axis) < 0 ? 1 : 0);
        direction.mulTranspose(FACES.get(face));
        addBilinear(faces.get(face), direction, light.intensity(), rgb, 3 * (y * width + x));
      }
    }
    return new HdrImage(width, width / 2, rgb);
  }

  /** {@code local} is a direction in the face's own axes. */
  private static void addBilinear(HdrImage face, Vector3d local, float scale, float[] rgb, int at) {
    int last = face.width() - 1;
    double x = Math.max(0, (local.y / local.x + 1) / 2 * face.width() - 0.5);
    double y = Math.max(0, (local.z / local.x + 1) / 2 * face.width() - 0.5);
    for (int corner = 0; corner < 4; corner++) {
      int column = (int) x + (corner & 1);
      int row = (int) y + (corner >> 1);
      double weight = scale * (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
      int texel = 3 * (Math.min(row, last) * face.width() + Math.min(column, last));
      for (int c = 0; c < 3; c++) {
        rgb[at + c] += (float) weight * face.rgb()[texel + c];
      }
    }
  }

  /** Decodes RGBD. An image without alpha has a divisor of 1. */
  private static HdrImage decode(Image face) {
    int shrink = 0;
    while (face.width() >> shrink > MAX_FACE) {
      shrink++;
    }
    int side = face.width() >> shrink;
    try (NativeBytes bytes = NativeBytes.allocate(4L * side * side)) {
      ByteBuffer rgba = bytes.buffer();
      Images.decode(face.bytes().duplicate(), shrink, true, rgba);
      float[] rgb = new float[3 * side * side];
      for (int i = 0; i < rgb.length; i++) {
        int divisor = Math.max(1, Byte.toUnsignedInt(rgba.get(i / 3 * 4 + 3)));
        rgb[i] = Srgb.linear(rgba.get(i + i / 3)) * 255 / divisor;
      }
      return new HdrImage(side, side, rgb);
    }
  }
}
