package dev.framewire.server.render.lighting;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.render.device.Resource;
import dev.framewire.server.transfer.Upload;

/**
 * An environment's {@link PrefilteredEnvironment} on the device, for environment.glsl. A flat
 * texture with one level is several times as fast on a CPU as a cube with mipmaps, and no slower on
 * a GPU.
 */
public record EnvironmentTexture(Environment environment) implements Resource<Texture> {
  @Override
  public Object owner() {
    return environment.owner();
  }

  @Override
  public long estimatedBytes() {
    return spec().bytes();
  }

  @Override
  public Texture load(Upload upload) {
    byte[] texels = PrefilteredEnvironment.of(environment, upload.cancellation());
    Texture.Spec spec = spec();
    Texture atlas = upload.create(gl -> Texture.create(gl, spec));
    upload.transfer(
        texels.length,
        bytes -> bytes.put(texels),
        staged -> atlas.write(0, 0, Region.of(spec.width(), spec.height()), staged, 0));
    return atlas;
  }

  private Texture.Spec spec() {
    return Texture.Spec.flat(
        TextureFormat.RGB9_E5,
        PrefilteredEnvironment.width(environment),
        PrefilteredEnvironment.size(environment),
        1);
  }
}
