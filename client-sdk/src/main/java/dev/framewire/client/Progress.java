package dev.framewire.client;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How far a call has come. Immutable. */
public final class Progress {
  private final long bytesSent;
  private final long bytesTotal;
  private final int framesDone;
  private final int framesTotal;

  Progress(long bytesSent, long bytesTotal, int framesDone, int framesTotal) {
    this.bytesSent = bytesSent;
    this.bytesTotal = bytesTotal;
    this.framesDone = framesDone;
    this.framesTotal = framesTotal;
  }

  /** The bytes of files sent so far. It starts again after a lost replica. */
  public long bytesSent() {
    return bytesSent;
  }

  /** The bytes known to be needed, which grows as the server asks for side files. */
  public long bytesTotal() {
    return bytesTotal;
  }

  /** The frames delivered so far; for a clip, its pictures that have been drawn. */
  public int framesDone() {
    return framesDone;
  }

  /**
   * What {@link #framesDone} will reach. For a played animation, it is known once drawing starts.
   */
  public int framesTotal() {
    return framesTotal;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Progress that
        && bytesSent == that.bytesSent
        && bytesTotal == that.bytesTotal
        && framesDone == that.framesDone
        && framesTotal == that.framesTotal;
  }

  @Override
  public int hashCode() {
    return Objects.hash(bytesSent, bytesTotal, framesDone, framesTotal);
  }

  @Override
  public String toString() {
    return bytesSent + "/" + bytesTotal + " bytes, " + framesDone + "/" + framesTotal + " frames";
  }
}
