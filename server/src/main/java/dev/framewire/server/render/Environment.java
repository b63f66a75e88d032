package dev.framewire.server.render;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Limits;
import java.nio.ByteBuffer;

/** The light that surrounds a scene. Immutable and thread-safe. */
public final class Environment {
  private static final Environment STUDIO = new Environment();

  private Environment() {}

  public static Environment studio() {
    return STUDIO;
  }

  /** Keeps no reference to {@code encoded}. */
  public static Environment decode(ByteBuffer encoded, Limits limits, Cancellation cancellation) {
    cancellation.check();
    return new Environment();
  }

  public long bytes() {
    return 0;
  }
}
