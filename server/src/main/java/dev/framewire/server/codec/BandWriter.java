package dev.framewire.server.codec;

/** Writes one file from bands of rows. {@link FrameEncoder} checks their sizes and order. */
interface BandWriter extends AutoCloseable {
  /** Appends the next part of the file. A band that is both first and last is the whole frame. */
  void write(Pixels band, boolean first, boolean last, NativeBytes out);

  @Override
  default void close() {}
}
