package dev.framewire.server.engine.stream.command;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.scene.Point;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes what a stream sends, on one thread at a time. A method blocks while the client has no room.
 */
public interface StreamSink {
  /** A point on a surface. The object and the node are -1 for one of the stream's own meshes. */
  record Hit(int object, int node, Point point) {}

  /** How a command has ended. Every field is null if it succeeded and has no result. */
  record Outcome(@Nullable Failure refusal, @Nullable Hit hit, @Nullable Timings timings) {}

  void frameStart(StreamFrame frame);

  void frameEnd(long size, List<Warning> warnings, Timings timings);

  void readStart(long command, long size);

  /** The bytes may be reused when this returns. */
  void data(ByteBuffer bytes);

  void result(long command, Outcome outcome);
}
