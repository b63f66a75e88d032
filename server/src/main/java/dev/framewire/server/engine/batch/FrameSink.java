package dev.framewire.server.engine.batch;

import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.camera.ResolvedCamera;
import java.nio.ByteBuffer;
import java.util.List;

/** Takes a job's frames in order, on the call's thread. It blocks while its client is behind. */
public interface FrameSink {
  /**
   * Starts a frame.
   *
   * @param warnings all but those that only the whole picture can show
   */
  void start(int index, FrameRequest request, ResolvedCamera camera, List<Warning> warnings);

  /** The next bytes of the frame. They are valid only during this call. */
  void data(ByteBuffer bytes);

  void end(long size, List<Warning> warnings, Timings timings);

  /** Tells how many of a clip's pictures are drawn, about once a second until its start. */
  default void progress(int drawn, int total) {}
}
