package dev.framewire.server.engine.cache;

import dev.framewire.server.asset.Digest;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.render.lighting.Environment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps a call's latest environment loaded. The call's thread uses it. */
public final class CurrentEnvironment implements AutoCloseable {
  private final ModelCache scenes;
  private final Call call;
  private final FileSource files;
  private @Nullable Digest digest;
  private @Nullable Pinned<Environment> held;

  public CurrentEnvironment(ModelCache scenes, Call call, FileSource files) {
    this.scenes = scenes;
    this.call = call;
    this.files = files;
  }

  /**
   * The environment in a file, or the built-in studio for null. It is valid until the next call.
   */
  public Environment get(@Nullable Digest wanted) {
    if (held == null || !Objects.equals(digest, wanted)) {
      Pinned<Environment> next = scenes.environment(call, wanted, files);
      close();
      held = next;
      digest = wanted;
    }
    return held.get();
  }

  @Override
  public void close() {
    if (held != null) {
      held.close();
    }
  }
}
