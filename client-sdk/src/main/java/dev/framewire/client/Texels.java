package dev.framewire.client;

import dev.framewire.v1.Box;
import dev.framewire.v1.BufferOffset;
import dev.framewire.v1.Command;
import dev.framewire.v1.ReadTexture;
import dev.framewire.v1.WriteTexture;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of one level of a texture, and its layout in memory: at first the whole level, tightly
 * packed. In a compressed texture a part starts on a block boundary, and ends on one or at the
 * level's edge.
 */
public final class Texels extends PixelSource {
  private final StreamTexture texture;
  private final ReadTexture proto;

  Texels(StreamTexture texture, ReadTexture proto) {
    super(texture.log(), List.of(texture));
    this.texture = texture;
    this.proto = proto;
  }

  /** Takes a rectangle of the first layer, slice or face. */
  public Texels withRegion(Region region) {
    return withRegion(region, 0, 1);
  }

  /** Takes a rectangle of {@code depth} layers, slices or faces, from {@code z} on. */
  public Texels withRegion(Region region, int z, int depth) {
    var box =
        Box.newBuilder()
            .setX(region.x())
            .setY(region.y())
            .setWidth(region.width())
            .setHeight(region.height());
    return new Texels(texture, proto.toBuilder().setBox(box.setZ(z).setDepth(depth)).build());
  }

  /** Sets where the texels lie in memory, or in a buffer. */
  public Texels withLayout(PixelLayout layout) {
    return new Texels(texture, proto.toBuilder().setLayout(layout.toProto()).build());
  }

  /**
   * Writes the buffer's remaining bytes, and does not move its position. They have been copied when
   * this returns; it waits only while the connection is full.
   */
  public Receipt write(ByteBuffer texels) {
    return log().write(Command.newBuilder().setWriteTexture(write()), texture, texels);
  }

  /**
   * Writes a PNG, JPEG, WebP or other image of the part's size, into one layer of 8-bit components.
   */
  public Receipt writeEncoded(ByteBuffer file) {
    return log()
        .write(Command.newBuilder().setWriteTexture(write().setEncoded(true)), texture, file);
  }

  /** Unpacks from a buffer on the device. */
  public Receipt writeFrom(StreamBuffer buffer, long offset) {
    return log()
        .send(
            Command.newBuilder().setWriteTexture(write().setSource(buffer.at(offset))),
            List.of(texture, buffer));
  }

  @Override
  Command.Builder command(@Nullable BufferOffset destination) {
    return Command.newBuilder()
        .setReadTexture(
            destination == null ? proto : proto.toBuilder().setDestination(destination).build());
  }

  private WriteTexture.Builder write() {
    var write =
        WriteTexture.newBuilder()
            .setTexture(proto.getTexture())
            .setLevel(proto.getLevel())
            .setLayout(proto.getLayout());
    return proto.hasBox() ? write.setBox(proto.getBox()) : write;
  }
}
