package dev.framewire.internal;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** The socket threads that last as long as the process. Thread-safe. */
public final class EventLoops {
  private static final List<EventLoopGroup> ALL = new CopyOnWriteArrayList<>();

  private EventLoops() {}

  /** A group with up to a daemon thread for each core. A thread starts when it is first needed. */
  public static EventLoopGroup create(String name, int maxThreads) {
    var group =
        new MultiThreadIoEventLoopGroup(
            Math.min(maxThreads, Runtime.getRuntime().availableProcessors()),
            new DefaultThreadFactory(name, true),
            NioIoHandler.newFactory());
    ALL.add(group);
    return group;
  }

  /**
   * For a process that is about to exit. HotSpot would else wait 300 ms for threads that are in a
   * system call.
   */
  public static void stopAll() {
    ALL.forEach(group -> group.shutdownGracefully(0, 0, TimeUnit.SECONDS));
  }
}
