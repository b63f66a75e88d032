package dev.framewire.server.engine.stream.resource;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.Payload;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.StreamResource;
import dev.framewire.server.gl.Buffer;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.transfer.Bounds;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.Footprint;

/** Checks, makes and deletes a stream's resources. The call's thread uses it. */
public final class ResourceCommands {
  /** Drivers keep sizes and strides in 32 bits. */
  private static final long MAX_BUFFER_BYTES = Integer.MAX_VALUE - 3;

  private static final int MAX_LAYER_OFFSET = 1 << 20;

  private final StreamGlQueue glQueue;
  private final ResourceTable resourceTable;
  private final SceneState state;
  private final Uploads uploads;
  private final Shaders shaders;

  public ResourceCommands(
      StreamGlQueue glQueue,
      ResourceTable resourceTable,
      SceneState state,
      Uploads uploads,
      Shaders shaders) {
    this.glQueue = glQueue;
    this.resourceTable = resourceTable;
    this.state = state;
    this.uploads = uploads;
    this.shaders = shaders;
  }

  public void execute(long number, Command.OnResource command) {
    if (command instanceof Command.CreateTexture texture) {
      createTexture(number, spec(texture, glQueue.features()));
    } else if (command instanceof Command.CreateBuffer buffer) {
      createBuffer(number, buffer.size());
    } else if (command instanceof Command.CreateShader shader) {
      shaders.create(number, shader.source());
    } else if (command instanceof Command.CreateLayer layer) {
      createLayer(number, layer);
    } else if (command instanceof Command.CreateMesh mesh) {
      state.add(Meshes.create(glQueue, resourceTable, number, mesh));
    } else if (command instanceof Command.BindTexture bind) {
      state.bind(
          bind.material(),
          bind.slot(),
          bind.texture() == 0 ? null : texture2d(bind.texture()).texture());
    } else {
      long id = ((Command.Delete) command).id();
      state.remove(resourceTable.get("delete", id, StreamResource.class, "resource"));
      resourceTable.delete(id);
    }
  }

  // New device memory may hold another client's pixels, so textures and buffers are zeroed.

  private void createTexture(long id, Texture.Spec spec) {
    StreamResource.OwnedTexture texture =
        resourceTable.add(
            id,
            spec.bytes(),
            () -> new StreamResource.OwnedTexture(glQueue.create(gl -> Texture.create(gl, spec))));
    for (int level = 0; level < spec.levels(); level++) {
      Footprint pixels = Footprint.tight(spec.format(), Box.of(spec, level));
      uploads.write(texture, level, pixels, Payload.zeros(pixels.extent()));
    }
  }

  private void createBuffer(long id, long size) {
    Bounds.checkNotNegative("size", size);
    glQueue.limits().check(Limit.STREAM_BYTES, size, "size");
    if (size > MAX_BUFFER_BYTES) {
      throw Failure.expected(Reason.LIMIT_EXCEEDED, "size", size, "at most " + MAX_BUFFER_BYTES);
    }
    long words = Math.max(4, (size + 3) / 4 * 4);
    StreamResource.OwnedBuffer buffer =
        resourceTable.add(
            id,
            words,
            () ->
                new StreamResource.OwnedBuffer(
                    glQueue.create(gl -> Buffer.create(gl, Buffer.Usage.DEVICE, words)), size));
    uploads.write(buffer, 0, Payload.zeros(words));
  }

  private void createLayer(long id, Command.CreateLayer layer) {
    StreamResource.OwnedTexture source = texture2d(layer.texture());
    Region region = layer.region();
    if (region != null) {
      checkSide("region.width", region.width(), MAX_LAYER_OFFSET);
      checkSide("region.height", region.height(), MAX_LAYER_OFFSET);
      if (Math.max(Math.abs((long) region.x()), Math.abs((long) region.y())) > MAX_LAYER_OFFSET) {
        throw Failure.invalid(
            "region", Box.of(region), "within " + MAX_LAYER_OFFSET + " pixels of the frame");
      }
    }
    state.add(
        resourceTable.add(id, 0, () -> new StreamResource.Layer(id, source, region, layer.over())));
  }

  private StreamResource.OwnedTexture texture2d(long id) {
    StreamResource.OwnedTexture owned = resourceTable.texture("texture", id);
    if (owned.texture().spec().kind() != Texture.Kind.TEXTURE_2D) {
      throw Failure.invalid("texture", owned.texture().spec().kind(), "a 2D texture");
    }
    return owned;
  }

  private static Texture.Spec spec(Command.CreateTexture texture, Features features) {
    Texture.Kind kind = Texture.Kind.valueOf(texture.kind().name());
    TextureFormat format = TextureFormat.valueOf(texture.format());
    if (!format.isSupported(features)) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FEATURE, "format", format, "one of the server's texture formats");
    }
    if (format.isCompressed() && kind == Texture.Kind.TEXTURE_3D) {
      throw Failure.invalid("format", format, "an uncompressed one, for a 3D texture");
    }
    int side =
        switch (kind) {
          case TEXTURE_2D, ARRAY -> features.maxTextureSize();
          case TEXTURE_3D -> features.max3dTextureSize();
          case CUBE -> features.maxCubeSize();
        };
    checkSide("width", texture.width(), side);
    checkSide("height", texture.height(), side);
    if (kind == Texture.Kind.CUBE && texture.height() != texture.width()) {
      throw Failure.invalid("height", texture.height(), "the width, as a cube's faces are square");
    }
    int depth = depth(texture, kind == Texture.Kind.ARRAY ? features.maxLayers() : side);
    int longest = Math.max(texture.height(), kind == Texture.Kind.TEXTURE_3D ? depth : 1);
    int levels = texture.levels() == 0 ? 1 : texture.levels();
    checkSide("levels", levels, Texture.Spec.allLevels(texture.width(), longest));
    return new Texture.Spec(kind, format, texture.width(), texture.height(), depth, levels);
  }

  private static int depth(Command.CreateTexture texture, int max) {
    if (texture.kind() == Command.TextureKind.ARRAY
        || texture.kind() == Command.TextureKind.TEXTURE_3D) {
      checkSide("depth", texture.depth(), max);
      return texture.depth();
    }
    int depth = texture.kind() == Command.TextureKind.CUBE ? 6 : 1;
    if (texture.depth() != 0 && texture.depth() != depth) {
      throw Failure.invalid("depth", texture.depth(), "none, but for an array or a 3D texture");
    }
    return depth;
  }

  private static void checkSide(String field, int value, int max) {
    Bounds.checkNotNegative(field, value);
    if (value < 1 || value > max) {
      throw Failure.invalid(field, value, "1 to " + max);
    }
  }
}
