package dev.framewire.client;

import dev.framewire.internal.EventLoops;
import dev.framewire.internal.LargeFrames;
import dev.framewire.internal.Lz4Codec;
import io.grpc.ChannelCredentials;
import io.grpc.LoadBalancerRegistry;
import io.grpc.ManagedChannel;
import io.grpc.NameResolverRegistry;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Builds gRPC channels that suit bulk bytes and many replicas. */
final class GrpcChannels {
  /** What a call may have unread. It bounds memory, and fills 1 Gbit/s at a 30 ms round trip. */
  private static final int WINDOW_BYTES = 4 << 20;

  private static final int CONNECT_MILLIS = 5000;

  /** Shared by all clients. */
  private static final EventLoopGroup LOOPS = EventLoops.create("framewire-io", 4);

  private static final AtomicInteger OPEN = new AtomicInteger();

  static {
    NameResolverRegistry.getDefaultRegistry().register(new AddressListResolver.Provider());
    LoadBalancerRegistry.getDefaultRegistry().register(new ReplicaBalancer.Provider());
  }

  private GrpcChannels() {}

  /** Opens a channel to an {@link AddressListResolver#target}, and starts to connect. */
  static ManagedChannel open(String target, ChannelCredentials credentials, boolean compress) {
    NettyChannelBuilder builder =
        NettyChannelBuilder.forTarget(target, credentials)
            .defaultLoadBalancingPolicy(ReplicaBalancer.POLICY)
            .disableServiceConfigLookUp()
            // gRPC's own retries would keep, and read again, buffers that we reuse.
            .disableRetry()
            .directExecutor()
            .eventLoopGroup(LOOPS)
            .channelFactory(() -> LargeFrames.enable(new NioSocketChannel()))
            .flowControlWindow(WINDOW_BYTES)
            .withOption(ChannelOption.ALLOCATOR, LargeFrames.BUFFERS)
            .withOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .withOption(ChannelOption.RECVBUF_ALLOCATOR, LargeFrames.reads())
            // A node that loses power closes no socket.
            .keepAliveTime(20, TimeUnit.SECONDS)
            .keepAliveTimeout(20, TimeUnit.SECONDS)
            .userAgent("framewire-java");
    if (compress) {
      Lz4Codec.use(builder);
    }
    ManagedChannel channel = builder.build();
    OPEN.incrementAndGet();
    channel.getState(true);
    return channel;
  }

  /**
   * Closes a channel. After the last one, the socket threads end until they are needed again, since
   * an exiting JVM waits 300 ms for threads that are in a system call. Shutting the group down
   * would be worse: that starts a thread of Netty's that keeps the JVM alive for a second.
   */
  static void close(ManagedChannel channel) {
    synchronized (channel) {
      if (channel.isShutdown()) {
        return;
      }
      channel.shutdownNow();
    }
    if (OPEN.decrementAndGet() == 0) {
      LOOPS.forEach(EventExecutor::trySuspend);
    }
  }
}
