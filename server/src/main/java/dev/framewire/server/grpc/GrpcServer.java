package dev.framewire.server.grpc;

import dev.framewire.internal.EventLoops;
import dev.framewire.internal.LargeFrames;
import dev.framewire.internal.Lz4Codec;
import dev.framewire.server.access.Tls;
import dev.framewire.server.access.Tokens;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.source.Sources;
import io.grpc.Server;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyServerBuilder;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The gRPC port. */
public final class GrpcServer implements AutoCloseable {
  /** Enough for a raw frame to be in flight on a fast link. gRPC widens it if latency is high. */
  private static final int WINDOW_BYTES = 4 << 20;

  /** Shared by the servers of a process. */
  private static final EventLoopGroup LOOPS = EventLoops.create("grpc", 8);

  private final Server server;

  /**
   * Starts to listen.
   *
   * @param standardServices false for a server whose only client is its own process
   */
  public GrpcServer(
      Engine engine,
      Sources sources,
      InetSocketAddress address,
      Tokens tokens,
      @Nullable Tls tls,
      boolean standardServices)
      throws IOException {
    var services = new Services(engine, sources, tokens);
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(address)
            .directExecutor()
            .bossEventLoopGroup(LOOPS)
            .workerEventLoopGroup(LOOPS)
            .channelFactory(GrpcServer::listener)
            .withChildOption(ChannelOption.ALLOCATOR, LargeFrames.BUFFERS)
            .withChildOption(ChannelOption.RECVBUF_ALLOCATOR, LargeFrames.reads())
            .initialFlowControlWindow(WINDOW_BYTES)
            // Keepalive pings detect a dead peer, in both directions.
            .keepAliveTime(1, TimeUnit.MINUTES)
            .permitKeepAliveTime(5, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .maxConnectionIdle(10, TimeUnit.MINUTES)
            .addService(services.assets())
            .addService(services.rendering());
    Lz4Codec.offer(builder);
    if (standardServices) {
      new StandardServices(engine, builder).refresh();
    }
    if (tls != null) {
      builder.sslContext(GrpcSslContexts.configure(tls.context(), SslProvider.JDK).build());
    }
    server = builder.build().start();
  }

  private static ServerChannel listener() {
    var listener = new NioServerSocketChannel();
    listener
        .pipeline()
        .addFirst(
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelRead(ChannelHandlerContext context, Object accepted) {
                context.fireChannelRead(LargeFrames.enable((Channel) accepted));
              }
            });
    return listener;
  }

  public int port() {
    return server.getPort();
  }

  /** Tells clients to take new calls elsewhere. Open calls go on. */
  public void goAway() {
    server.shutdown();
  }

  /** Waits until the open calls have ended and been flushed, or the timeout passes. */
  public void awaitQuiet(Duration timeout) throws InterruptedException {
    server.awaitTermination(timeout.toNanos(), TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    server.shutdownNow();
  }
}
