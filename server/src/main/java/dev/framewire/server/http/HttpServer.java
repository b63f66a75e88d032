package dev.framewire.server.http;

import dev.framewire.server.access.Tls;
import dev.framewire.server.base.Threads;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.source.Sources;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.OptionalSslHandler;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The HTTP port. Thread-safe. */
public final class HttpServer implements AutoCloseable {
  private static final int READ_BYTES = 256 << 10;
  private static final int LINE_BYTES = 8 << 10;

  /** Browsers send the cookies of every other port on the host too. */
  private static final int HEADER_BYTES = 32 << 10;

  private final EventLoopGroup loops;
  private final ExecutorService pages = Executors.newSingleThreadExecutor(Threads.named("pages"));
  private final ChannelGroup channels;
  private final int port;

  /**
   * Starts to listen.
   *
   * @param metrics gives the text of {@code /metrics}
   */
  public HttpServer(
      Engine engine,
      Sources sources,
      InetSocketAddress address,
      HttpOptions options,
      Supplier<String> metrics)
      throws IOException {
    Tls tls = options.tls();
    // Probes come with no certificate, so the routes require one, and not the handshake.
    SslContext ssl =
        tls == null
            ? null
            : tls.context()
                .clientAuth(tls.isMutual() ? ClientAuth.OPTIONAL : ClientAuth.NONE)
                .build();
    var routes =
        new Routes(
            engine, sources, new AccessControl(address.getHostString(), options), metrics, pages);
    int threads = Math.max(2, Runtime.getRuntime().availableProcessors() / 4);
    loops =
        new MultiThreadIoEventLoopGroup(threads, Threads.named("http"), NioIoHandler.newFactory());
    channels = new DefaultChannelGroup(loops.next());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(512 << 10, 1 << 20))
            .childOption(
                ChannelOption.RECVBUF_ALLOCATOR,
                new AdaptiveRecvByteBufAllocator(64, 4096, READ_BYTES))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channels.add(channel);
                    if (ssl != null) {
                      channel.pipeline().addLast(new OptionalSslHandler(ssl));
                    }
                    channel
                        .pipeline()
                        .addLast(codec(), new Connection(channel, engine, routes::serve));
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw new IOException(bound.cause());
    }
    port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  public int port() {
    return port;
  }

  /** Waits until the responses in progress have been written, or the timeout passes. */
  public void awaitQuiet(Duration timeout) throws InterruptedException {
    long start = System.nanoTime();
    while (channels.stream().anyMatch(Connection::isSending)
        && System.nanoTime() - start < timeout.toNanos()) {
      Thread.sleep(10);
    }
  }

  @Override
  public void close() {
    pages.shutdown();
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }

  private static HttpServerCodec codec() {
    return new HttpServerCodec(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(LINE_BYTES)
            .setMaxHeaderSize(HEADER_BYTES)
            .setMaxChunkSize(READ_BYTES));
  }
}
