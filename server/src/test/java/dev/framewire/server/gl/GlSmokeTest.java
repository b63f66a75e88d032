package dev.framewire.server.gl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Region;
import dev.framewire.server.transfer.BufferPool;
import dev.framewire.server.transfer.Lease;
import dev.framewire.server.transfer.Loader;
import dev.framewire.server.transfer.Upload;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lwjgl.opengles.GLES20;

class GlSmokeTest {
  private static final int CONTEXT_FLAGS = 0x821E;
  private static final int ROBUST_ACCESS_BIT = 4;

  @ParameterizedTest
  @EnumSource(names = {"GL", "ES"})
  void aTextureFromTheLoaderIsReadBackByAnotherContext(GlApi api) {
    try (var group = ShareGroup.open(Egl.select(List.of()).get(0), api, Driver.REAL);
        var loader = new Loader("test", group, () -> {});
        var thread = new GlThread("test", group, () -> {})) {
      byte[] texels = new byte[3 * 5 * 4];
      new Random(1).nextBytes(texels);
      Upload upload = loader.begin(this, new Cancellation());
      Texture texture =
          upload.create(gl -> Texture.create(gl, Texture.Spec.flat(TextureFormat.RGBA8, 3, 5, 1)));
      upload.transfer(
          texels.length,
          bytes -> bytes.put(texels),
          staged -> texture.write(0, 0, Region.of(3, 5), staged, 0));
      upload.finish().join();

      var pool = new BufferPool(thread, Buffer.Usage.PACK, 1 << 20);
      var packed =
          thread.submit(
              this,
              gl -> {
                Lease lease = pool.acquire(gl, texels.length);
                try (var framebuffer = Framebuffer.of(gl, texture)) {
                  framebuffer.read(Region.of(3, 5), lease.buffer(), 0, 3);
                }
                return lease.pack(gl);
              });
      try (Lease lease = packed.join().join()) {
        assertThat(lease.bytes()).isEqualTo(ByteBuffer.wrap(texels));
      }
      assertThat(thread.features().api()).isEqualTo(api);
      assertThat(thread.submit(this, gl -> GLES20.glGetInteger(CONTEXT_FLAGS)).join())
          .matches(flags -> (flags & ROBUST_ACCESS_BIT) != 0, "robust");
    }
  }
}
