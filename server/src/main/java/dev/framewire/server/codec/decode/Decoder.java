package dev.framewire.server.codec.decode;

import dev.framewire.server.codec.DecodeTarget;
import java.nio.ByteBuffer;

/**
 * Reads one type of image. A file is a direct, little-endian buffer that starts at index 0. A read
 * past its end needs no check of its own: {@link Images} reports it as a truncated file.
 */
interface Decoder {
  Images.Header probe(ByteBuffer file);

  void decode(ByteBuffer file, Images.Header header, DecodeTarget target);
}
