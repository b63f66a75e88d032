package dev.framewire.client;

import dev.framewire.internal.Chunk;
import dev.framewire.v1.StreamFrameStart;
import dev.framewire.v1.Tile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Puts a stream's tiles together into whole pictures. The stream's thread uses it. */
final class TileAssembler {
  private static final int HIGH_BITS = 0x80808080;

  private ByteBuffer pixels = ByteBuffer.allocate(0);
  private byte[] encoded = new byte[0];
  private byte[] inflated = new byte[0];
  private int width;
  private int height;
  private List<Tile> tiles = List.of();
  private int next;
  private int received;
  private @Nullable VideoPacket packet;

  void begin(StreamFrameStart start) {
    width = start.getWidth();
    height = start.getHeight();
    int size = Math.multiplyExact(4, Math.multiplyExact(width, height));
    if (pixels.capacity() < size) {
      pixels = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
    pixels.clear().limit(size);
    tiles = start.getTilesList();
    packet = null;
    next = 0;
    received = 0;
  }

  /** Takes the next bytes of the frame's tiles. */
  void take(Chunk chunk) {
    while (chunk.remaining() > 0) {
      if (next == tiles.size()) {
        throw Errors.protocol("a frame has more data than tiles");
      }
      Tile tile = tiles.get(next);
      boolean raw = tile.getFormat() == dev.framewire.v1.TileFormat.TILE_FORMAT_RAW;
      ByteBuffer space = raw ? restOfRow(tile.getRegion()) : restOfFile(tile.getSize());
      int room = space.remaining();
      chunk.copyTo(space);
      received += room - space.remaining();
      if (received == tile.getSize()) {
        decode(tile);
        next++;
        received = 0;
      }
    }
  }

  /** The frame's video packet, if it came as one and so has no pixels. */
  @Nullable VideoPacket packet() {
    return packet;
  }

  /** A copy of the picture, once all of the frame's tiles have come. */
  PooledBytes finish(ByteBufferPool memory) {
    if (next < tiles.size()) {
      throw Errors.protocol("a frame was cut short");
    }
    return new PooledBytes(
        memory,
        packet != null
            ? ByteBuffer.allocate(0)
            : memory.acquire(pixels.limit()).put(pixels.duplicate()));
  }

  private ByteBuffer restOfRow(dev.framewire.v1.Region region) {
    int rowBytes = 4 * region.getWidth();
    int within = received % rowBytes;
    return pixels.slice(offset(region, received / rowBytes) + within, rowBytes - within);
  }

  private ByteBuffer restOfFile(int size) {
    if (encoded.length < size) {
      encoded = new byte[size];
    }
    return ByteBuffer.wrap(encoded, received, size - received);
  }

  private void decode(Tile tile) {
    switch (tile.getFormat()) {
      case TILE_FORMAT_RAW -> {}
      case TILE_FORMAT_H264 ->
          packet = new VideoPacket(tile, Arrays.copyOf(encoded, tile.getSize()));
      case TILE_FORMAT_DEFLATE -> inflate(tile);
      default ->
          FrameImages.decodeInto(
              Arrays.copyOf(encoded, tile.getSize()),
              pixels,
              offset(tile.getRegion(), 0),
              4 * width);
    }
  }

  private void inflate(Tile tile) {
    var region = tile.getRegion();
    int size = 4 * region.getWidth() * region.getHeight();
    if (inflated.length < size) {
      inflated = new byte[size];
    }
    var inflater = new Inflater();
    try {
      inflater.setInput(encoded, 0, tile.getSize());
      if (inflater.inflate(inflated, 0, size) != size) {
        throw Errors.protocol("a tile is too short");
      }
    } catch (DataFormatException e) {
      throw Errors.protocol("a tile does not inflate: " + e.getMessage());
    } finally {
      inflater.end();
    }
    ByteBuffer differences = ByteBuffer.wrap(inflated).order(ByteOrder.LITTLE_ENDIAN);
    int pixel = 0;
    for (int y = 0; y < region.getHeight(); y++) {
      int row = offset(region, y);
      for (int x = 0; x < region.getWidth(); x++) {
        // Adds four bytes at once, with no carry between them.
        int difference = differences.getInt();
        pixel =
            ((pixel & ~HIGH_BITS) + (difference & ~HIGH_BITS)) ^ ((pixel ^ difference) & HIGH_BITS);
        pixels.putInt(row + 4 * x, pixel);
      }
    }
  }

  private int offset(dev.framewire.v1.Region region, int row) {
    return 4 * ((region.getY() + row) * width + region.getX());
  }
}
