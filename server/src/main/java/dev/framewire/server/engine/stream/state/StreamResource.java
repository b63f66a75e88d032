package dev.framewire.server.engine.stream.state;

import dev.framewire.server.base.Region;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.ClientShader;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.render.device.VertexAttribute;
import dev.framewire.server.render.scene.SceneOverrides;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A resource of a stream. Each is equal only to itself, as each has an id or a handle of its own.
 */
public sealed interface StreamResource {
  /** Deletes what it has on the device. Runs on the worker. */
  default void delete() {}

  record OwnedTexture(Texture texture) implements StreamResource {
    @Override
    public void delete() {
      texture.close();
    }
  }

  /** The handle may be a little longer than {@code size}, as shaders work on whole words. */
  record OwnedBuffer(Buffer buffer, long size) implements StreamResource {
    @Override
    public void delete() {
      buffer.close();
    }
  }

  record Shader(ClientShader shader) implements StreamResource {
    @Override
    public void delete() {
      shader.close();
    }
  }

  /** A null region is the whole frame. */
  record Layer(long id, OwnedTexture source, @Nullable Region region, boolean over)
      implements StreamResource {}

  /**
   * Vertices in the stream's buffers.
   *
   * @param drawn its indices, if any, are in a buffer of the mesh's own
   * @param indices the client's, of which those are a checked copy
   */
  record Mesh(
      long id,
      SceneOverrides.BufferMesh drawn,
      Set<OwnedBuffer> sources,
      @Nullable VertexAttribute indices)
      implements StreamResource {
    @Override
    public void delete() {
      Optional.ofNullable(drawn.indices()).ifPresent(copy -> copy.buffer().close());
    }
  }
}
