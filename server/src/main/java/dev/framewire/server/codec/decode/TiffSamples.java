package dev.framewire.server.codec.decode;

import dev.framewire.server.base.Region;
import dev.framewire.server.codec.DecodeTarget;
import dev.framewire.server.codec.ImageType;
import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.RowSink;
import dev.framewire.server.codec.ffi.NativeBytes;
import java.nio.ByteBuffer;

/**
 * Gathers a TIFF picture's strips or tiles, and their planes, into rows. Each pixel has its first
 * four samples, scaled to bytes; what they mean is for {@link TiffDecoder}.
 */
final class TiffSamples {
  private static final ImageType TYPE = ImageType.TIFF;
  private static final int MAX_SAMPLES = 16;
  private static final int MAX_SPARE_TILE_SIDE = 2048;
  private static final int FLOAT = 3;
  private static final int HORIZONTAL_PREDICTOR = 2;
  private static final int FLOAT_PREDICTOR = 3;

  private final TiffTags tags;
  private final int width;
  private final int height;
  private final int chunkWidth;
  private final int chunkHeight;
  private final int planes;
  private final int chunkSamples;
  private final int bits;
  private final int compression;
  private final int predictor;
  private final int lineBytes;

  TiffSamples(TiffTags tags, Images.Header header) {
    this.tags = tags;
    width = header.width();
    height = header.height();
    int stripRows = tags.get(TiffTags.ROWS_PER_STRIP, height);
    chunkWidth = tags.get(TiffTags.TILE_WIDTH, width);
    chunkHeight =
        tags.get(TiffTags.TILE_HEIGHT, stripRows < 1 ? height : Math.min(height, stripRows));
    if (Math.min(chunkWidth, chunkHeight) < 1
        || chunkWidth > Math.max(width + 15, MAX_SPARE_TILE_SIDE)
        || chunkHeight > Math.max(height + 15, MAX_SPARE_TILE_SIDE)) {
      throw TYPE.corrupt("its tiles are " + chunkWidth + "x" + chunkHeight);
    }
    int samples = tags.get(TiffTags.SAMPLES_PER_PIXEL, 1);
    bits = tags.get(TiffTags.BITS_PER_SAMPLE, 1);
    int format = tags.get(TiffTags.SAMPLE_FORMAT, 1);
    boolean known = format == FLOAT ? bits == 32 : format == 1 && bits > 0 && 16 % bits == 0;
    if (!known || samples < 1 || samples > MAX_SAMPLES) {
      throw TYPE.unsupported(samples + " samples of " + bits + " bits in format " + format);
    }
    planes = tags.get(TiffTags.PLANAR_CONFIGURATION, 1) == 2 ? samples : 1;
    chunkSamples = samples / planes;
    compression = tags.get(TiffTags.COMPRESSION, 1);
    predictor = TiffCompression.hasPredictor(compression) ? tags.get(TiffTags.PREDICTOR, 1) : 1;
    lineBytes = (chunkWidth * chunkSamples * bits + 7) / 8;
    if (compression == TiffCompression.JPEG && (planes > 1 || samples > 3)) {
      throw TYPE.unsupported("JPEG data in planes or with alpha");
    }
  }

  void sendTo(RowSink rows) {
    int across = (width + chunkWidth - 1) / chunkWidth;
    int down = (height + chunkHeight - 1) / chunkHeight;
    int[] line = new int[chunkWidth * chunkSamples];
    try (NativeBytes band = NativeBytes.allocate(4L * width * Math.min(height, chunkHeight));
        NativeBytes chunk = NativeBytes.allocate((long) lineBytes * chunkHeight)) {
      for (int row = 0; row < down; row++) {
        int count = Math.min(chunkHeight, height - row * chunkHeight);
        Pixels pixels = Pixels.of(band.buffer(), width, count);
        for (int i = 0; i < across * Math.min(4, planes); i++) {
          int plane = i / across;
          int x = i % across * chunkWidth;
          ByteBuffer stored = tags.chunk((plane * down + row) * across + i % across);
          Pixels part = pixels.crop(new Region(x, 0, Math.min(chunkWidth, width - x), count));
          if (compression == TiffCompression.JPEG) {
            copyJpeg(stored, part);
          } else {
            TiffCompression.expand(compression, stored, chunk.buffer(), lineBytes * count);
            scatter(chunk.buffer().order(tags.order()), line, plane, part);
          }
        }
        pixels.sendTo(rows);
      }
    }
  }

  private void scatter(ByteBuffer chunk, int[] line, int plane, Pixels part) {
    for (int y = 0; y < part.height(); y++) {
      readLine(chunk.position(y * lineBytes), line);
      ByteBuffer out = part.rowBytes(y);
      for (int x = 0; x < part.width(); x++) {
        for (int sample = 0; sample < Math.min(4, chunkSamples); sample++) {
          out.put(4 * x + plane + sample, toByte(line[x * chunkSamples + sample]));
        }
      }
    }
  }

  private void readLine(ByteBuffer chunk, int[] line) {
    int start = chunk.position();
    if (predictor == FLOAT_PREDICTOR && bits == 32) {
      // Adobe's technical note 3: the bytes are sorted by significance, and then differenced.
      for (int at = start + chunkSamples; at < start + lineBytes; at++) {
        chunk.put(at, (byte) (chunk.get(at) + chunk.get(at - chunkSamples)));
      }
      for (int i = 0; i < lineBytes; i++) {
        line[i % line.length] = line[i % line.length] << 8 | (chunk.get() & 255);
      }
      return;
    }
    for (int i = 0; i < line.length; i++) {
      line[i] =
          switch (bits) {
            case 32 -> chunk.getInt();
            case 16 -> chunk.getChar();
            default -> chunk.get(start + i * bits / 8) >> (8 - bits - i * bits % 8);
          };
      if (predictor == HORIZONTAL_PREDICTOR && i >= chunkSamples) {
        line[i] += line[i - chunkSamples];
      }
    }
  }

  private byte toByte(int sample) {
    if (bits == 32) {
      return (byte) Math.round(255 * Math.max(0, Math.min(1, Float.intBitsToFloat(sample))));
    }
    int full = (1 << bits) - 1;
    return (byte) (bits == 8 ? sample : ((sample & full) * 255 + full / 2) / full);
  }

  /** A chunk is a JPEG file, less the tables that all of them share. */
  private void copyJpeg(ByteBuffer stored, Pixels part) {
    try (NativeBytes jpeg = NativeBytes.withCapacity(stored.limit())) {
      if (tags.has(TiffTags.JPEG_TABLES)) {
        ByteBuffer tables = tags.values(TiffTags.JPEG_TABLES);
        jpeg.append(tables.slice(0, tables.limit() - 2));
        jpeg.append(stored.slice(2, stored.limit() - 2));
      } else {
        jpeg.append(stored);
      }
      var decoder = new JpegDecoder();
      Images.Header size = decoder.probe(jpeg.buffer());
      if (size.width() != chunkWidth
          || size.height() < part.height()
          || size.height() > chunkHeight) {
        throw TYPE.corrupt("a JPEG part has the wrong size");
      }
      try (NativeBytes rgba = NativeBytes.allocate(4 * size.texels())) {
        Pixels decoded = Pixels.of(rgba.buffer(), size.width(), size.height());
        decoder.decode(jpeg.buffer(), size, new DecodeTarget(decoded, 0, false));
        new DecodeTarget(part, 0, false).copy(decoded.crop(Region.of(part.width(), part.height())));
      }
    }
  }
}
