package dev.framewire.server.scene;

import java.util.EnumMap;
import org.jspecify.annotations.Nullable;

/** What a KHR_animation_pointer track changes, other than a node's transform and weights. */
public sealed interface Pointer {
  /** The number of components in a value. */
  int width();

  /** {@link Node#visible}, which is true for any value but 0. */
  record Visibility(int node) implements Pointer {
    @Override
    public int width() {
      return 1;
    }
  }

  /** A value of a material. */
  sealed interface OfMaterial extends Pointer {
    int material();

    Material apply(Material old, double[] value);

    /** The same value of another material. */
    OfMaterial at(int other);
  }

  /**
   * A material's factor.
   *
   * @param scale multiplies the value; for the emissive colour it is the emissive strength
   */
  record MaterialFactor(int material, Factor factor, float scale) implements OfMaterial {
    @Override
    public int width() {
      return factor.defaultValue().length;
    }

    @Override
    public Material apply(Material old, double[] value) {
      return old.withFactor(factor, floats(value, scale));
    }

    @Override
    public OfMaterial at(int other) {
      return new MaterialFactor(other, factor, scale);
    }
  }

  /**
   * A material's emissive strength.
   *
   * @param color the emissive colour at strength 1, or null if an earlier track sets it
   */
  record EmissiveStrength(int material, float @Nullable [] color) implements OfMaterial {
    @Override
    public int width() {
      return 1;
    }

    @Override
    public Material apply(Material old, double[] value) {
      float[] rgb = color == null ? old.vector(Factor.EMISSIVE) : color;
      return old.withFactor(
          Factor.EMISSIVE, floats(new double[] {rgb[0], rgb[1], rgb[2]}, Math.max(0, value[0])));
    }

    @Override
    public OfMaterial at(int other) {
      return new EmissiveStrength(other, color);
    }
  }

  /** A part of a texture's {@link TextureUse.UvTransform}. */
  record TextureTransform(int material, Slot slot, TransformPart part) implements OfMaterial {
    /** Which part. */
    public enum TransformPart {
      OFFSET,
      ROTATION,
      SCALE
    }

    @Override
    public int width() {
      return part == TransformPart.ROTATION ? 1 : 2;
    }

    @Override
    public Material apply(Material old, double[] value) {
      TextureUse use = old.textures().get(slot);
      if (use == null) {
        return old;
      }
      TextureUse.UvTransform t = use.transform();
      float[] v = floats(value, 1);
      TextureUse.UvTransform moved =
          switch (part) {
            case OFFSET ->
                new TextureUse.UvTransform(v[0], v[1], t.rotation(), t.scaleU(), t.scaleV());
            case ROTATION ->
                new TextureUse.UvTransform(t.offsetU(), t.offsetV(), v[0], t.scaleU(), t.scaleV());
            case SCALE ->
                new TextureUse.UvTransform(t.offsetU(), t.offsetV(), t.rotation(), v[0], v[1]);
          };
      var textures = new EnumMap<>(old.textures());
      textures.put(slot, new TextureUse(use.image(), use.texCoord(), use.sampling(), moved));
      return old.withTextures(textures);
    }

    @Override
    public OfMaterial at(int other) {
      return new TextureTransform(other, slot, part);
    }
  }

  /** A value of a light. */
  record OfLight(int light, LightPart part) implements Pointer {
    /** Which value. */
    public enum LightPart {
      COLOR,
      INTENSITY,
      RANGE,
      INNER_CONE_ANGLE,
      OUTER_CONE_ANGLE
    }

    @Override
    public int width() {
      return part == LightPart.COLOR ? 3 : 1;
    }

    public Light apply(Light old, double[] value) {
      float first = Math.max(0, floats(value, 1)[0]);
      return new Light(
          old.type(),
          part == LightPart.COLOR ? floats(value, 1) : old.color(),
          part == LightPart.INTENSITY ? first : old.intensity(),
          part == LightPart.RANGE && first > 0 ? first : old.range(),
          part == LightPart.INNER_CONE_ANGLE ? first : old.innerConeAngle(),
          part == LightPart.OUTER_CONE_ANGLE ? first : old.outerConeAngle());
    }
  }

  /** A value of a camera. One that would make the camera invalid has no effect. */
  record OfCamera(int camera, CameraPart part) implements Pointer {
    /** Which value. */
    public enum CameraPart {
      EXTENT,
      NEAR,
      FAR
    }

    @Override
    public int width() {
      return 1;
    }

    public SceneCamera apply(SceneCamera old, double[] value) {
      double extent = part == CameraPart.EXTENT ? Math.abs(value[0]) : old.extent();
      double near = part == CameraPart.NEAR ? value[0] : old.near();
      double far = part == CameraPart.FAR ? value[0] : old.far();
      boolean valid =
          extent > 0
              && far > near
              && (old.orthographic() ? near >= 0 : near > 0 && extent < Math.PI);
      return valid ? new SceneCamera(old.name(), old.orthographic(), extent, near, far) : old;
    }
  }

  private static float[] floats(double[] values, double scale) {
    var floats = new float[values.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, values[i] * scale));
    }
    return floats;
  }
}
