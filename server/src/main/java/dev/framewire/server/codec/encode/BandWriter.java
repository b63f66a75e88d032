package dev.framewire.server.codec.encode;

import dev.framewire.server.codec.Pixels;
import dev.framewire.server.codec.ffi.NativeBytes;

/** Writes one file from bands of rows. {@link FrameEncoder} checks their sizes and order. */
interface BandWriter extends AutoCloseable {
  /** Appends the next part of the file. A band that is both first and last is the whole frame. */
  void write(Pixels band, boolean first, boolean last, NativeBytes out);

  @Override
  default void close() {}
}
