package dev.framewire.server.codec.video;

import dev.framewire.server.codec.encode.OutputFormat;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes a clip's pictures, in order, to the file of a {@link ClipFolder}. One thread uses it. */
public interface ClipEncoder extends AutoCloseable {
  /** The still format in which it takes each picture. */
  OutputFormat input();

  /** The next bytes of the current picture. They are valid only during this call. */
  void write(ByteBuffer bytes);

  default void endPicture() {}

  /** Completes the file. If that takes long, it runs {@code whileWaiting} now and then. */
  void finish(Runnable whileWaiting) throws IOException;

  @Override
  void close() throws IOException;
}
