package dev.framewire.server.codec;

/** Takes an image's rows from the top down, as {@link Pixels} packs them. */
interface RowSink {
  /** Neither keeps nor changes the array. */
  void accept(int[] row);
}
