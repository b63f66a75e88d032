package dev.framewire.server.engine.frame;

import dev.framewire.server.base.Channel;
import dev.framewire.server.scene.View;
import java.nio.ByteBuffer;

/**
 * Notices a picture that shows nothing of a model that is in view, as when it is all transparent or
 * faces away. One thread at a time passes it the frame's bands.
 */
public final class BlankCheck {
  private final int mask;
  private final int background;
  private volatile boolean blank;

  /** If {@code expected} is false, an empty picture is no surprise. */
  public BlankCheck(View view, boolean expected) {
    Integer colour = view.background();
    boolean colours = view.channel() == Channel.COLOR;
    blank = expected && !(colours && view.skybox());
    mask = view.channel() == Channel.NORMAL || (colours && colour == null) ? 0xFF000000 : -1;
    background = colours && colour != null ? Integer.reverseBytes(colour << 8 | 0xFF) : 0;
  }

  /** Looks at little-endian pixels, from the middle outward since a model is usually there. */
  public void see(ByteBuffer pixels) {
    int middle = pixels.limit() / 8 * 4;
    if (blank && (differs(pixels, middle, pixels.limit()) || differs(pixels, 0, middle))) {
      blank = false;
    }
  }

  public boolean isBlank() {
    return blank;
  }

  private boolean differs(ByteBuffer pixels, int from, int to) {
    for (int i = from; i < to; i += 4) {
      if ((pixels.getInt(i) & mask) != background) {
        return true;
      }
    }
    return false;
  }
}
