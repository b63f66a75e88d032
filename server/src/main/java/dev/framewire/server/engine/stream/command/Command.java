package dev.framewire.server.engine.stream.command;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.cache.ModelSource;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.ObjectChange;
import dev.framewire.server.scene.Point;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.SceneLight;
import dev.framewire.server.scene.Slot;
import dev.framewire.server.transfer.Box;
import dev.framewire.server.transfer.PixelLayout;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One step of a render stream, not yet checked against the stream's state. The protocol's {@code
 * Command} explains each.
 */
public sealed interface Command {
  /** A place in one of the stream's buffers. */
  record BufferOffset(long buffer, long offset) {}

  /** Floats in a buffer. A stride of 0 means tightly packed. */
  record Attribute(BufferOffset start, int stride) {}

  /** Texels of a texture, and where they lie in memory. A null box is the whole level. */
  record Texels(long texture, int level, @Nullable Box box, PixelLayout layout) {}

  /** Changes what frames show, and needs nothing from the device. */
  sealed interface OnScene extends Command {}

  /** Moves bytes to, from or within the device. */
  sealed interface Transfer extends Command {}

  /** Makes or deletes a resource, or changes how frames use one. */
  sealed interface OnResource extends Command {}

  record Draw() implements Command {}

  record Pick(int x, int y) implements Command {}

  record ReadFrame(
      @Nullable Region region,
      @Nullable Channel channel,
      PixelLayout layout,
      @Nullable BufferOffset destination)
      implements Command {}

  record RunShader(
      long shader,
      long target,
      int level,
      int z,
      Map<String, double[]> uniforms,
      Map<String, Long> textures)
      implements Command {}

  record SetView(FrameRequest request) implements OnScene {}

  record SetCamera(Camera camera) implements OnScene {}

  record Play(double speed, boolean loop, @Nullable Double time) implements OnScene {}

  record SetNodeVisible(String node, boolean visible) implements OnScene {}

  record SetNodeTransform(String node, double[] matrix) implements OnScene {}

  /** Changes the scene's objects or lights. */
  sealed interface OnObjects extends OnScene {}

  record AddObject(ModelSource model, ObjectChange values) implements OnObjects {}

  record ChangeObject(ObjectChange change) implements OnObjects {}

  record RemoveObject(String name) implements OnObjects {}

  record SetLight(SceneLight light) implements OnObjects {}

  record RemoveLight(String name) implements OnObjects {}

  record WriteTexture(Texels texels, @Nullable BufferOffset source, boolean encoded)
      implements Transfer {}

  record ReadTexture(Texels texels, @Nullable BufferOffset destination) implements Transfer {}

  record GenerateMipmaps(long texture) implements Transfer {}

  record WriteBuffer(BufferOffset destination) implements Transfer {}

  record ReadBuffer(BufferOffset source, long size) implements Transfer {}

  record CopyBuffer(BufferOffset source, BufferOffset destination, long size) implements Transfer {}

  /** The shapes of a texture, in the protocol's order. */
  enum TextureKind {
    TEXTURE_2D,
    ARRAY,
    TEXTURE_3D,
    CUBE
  }

  /** The format is one of the protocol's names. A depth or a level count of 0 is the default. */
  record CreateTexture(
      TextureKind kind, String format, int width, int height, int depth, int levels)
      implements OnResource {}

  record CreateBuffer(long size) implements OnResource {}

  record CreateShader(String source) implements OnResource {}

  record CreateLayer(long texture, @Nullable Region region, boolean over) implements OnResource {}

  record CreateMesh(
      Primitive.Mode mode,
      int vertexCount,
      Attribute positions,
      @Nullable Attribute normals,
      @Nullable Attribute colors,
      @Nullable BufferOffset indices,
      int indexCount,
      float[] color,
      float pointSize,
      Point boundsMin,
      Point boundsMax)
      implements OnResource {}

  record BindTexture(String material, Slot slot, long texture) implements OnResource {}

  record Delete(long id) implements OnResource {}
}
