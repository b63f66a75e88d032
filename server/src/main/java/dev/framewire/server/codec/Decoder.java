package dev.framewire.server.codec;

import dev.framewire.server.codec.decode.Images;
import java.nio.ByteBuffer;

/**
 * Reads one type of image. A file is a direct, little-endian buffer that starts at index 0. A read
 * past its end needs no check of its own: {@link Images} reports it as a truncated file.
 */
public interface Decoder {
  Images.Header probe(ByteBuffer file);

  void decode(ByteBuffer file, Images.Header header, DecodeTarget target);
}
