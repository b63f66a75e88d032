package dev.framewire.server.http;

import dev.framewire.server.base.Limit;
import dev.framewire.server.engine.Engine;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's socket. It serves requests one at a time, and stops reading while input waits. At
 * all other times it reads, which is how it learns that a client has gone.
 *
 * <p>Its own Netty thread uses it. Other threads come in through {@link #execute}.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Connection extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final long LINGER_SECONDS = 10;

  private final Channel channel;
  private final Engine engine;
  private final Consumer<Exchange> routes;
  private final Deque<Object> input = new ArrayDeque<>();
  private @Nullable Receiver receiver;
  private @Nullable Future<?> timer;
  private boolean delivering;
  private volatile boolean sending;

  Connection(Channel channel, Engine engine, Consumer<Exchange> routes) {
    this.channel = channel;
    this.engine = engine;
    this.routes = routes;
  }

  /** True until the response of an admitted call has been written. Thread-safe. */
  static boolean isSending(Channel channel) {
    Connection connection = channel.pipeline().get(Connection.class);
    return connection != null && connection.sending;
  }

  Channel channel() {
    return channel;
  }

  Engine engine() {
    return engine;
  }

  /** Runs a task on the connection's thread, after the writes that this thread has made. */
  void execute(Runnable task) {
    try {
      channel.eventLoop().execute(task);
    } catch (RejectedExecutionException e) {
      LOG.debug("the port has closed, and the connection with it", e);
    }
  }

  /** Routes the input to an admitted call, which has its own timeouts. */
  void startCall(Receiver call) {
    receiver = call;
    sending = true;
    stopTimer();
  }

  /** Goes on to the next request. */
  void awaitRequest() {
    receiver = null;
    sending = false;
    // A load balancer must be the one to close an idle connection, or it may send into a closed
    // one.
    closeAfter(engine.limits().get(Limit.HTTP_IDLE_SECONDS));
    resume();
  }

  /** Gives the input to another receiver. */
  void handTo(Receiver next) {
    receiver = next;
    resume();
  }

  /** Notes that the last response has been written, though the connection may linger. */
  void sent() {
    sending = false;
  }

  /** Delivers the input that is wanted now. */
  void resume() {
    if (delivering) {
      return;
    }
    delivering = true;
    try {
      while (!input.isEmpty() && (receiver == null || receiver.wantsInput())) {
        deliver(input.remove());
      }
    } finally {
      delivering = false;
    }
    channel.config().setAutoRead(input.isEmpty());
  }

  /** Starts the timeout for a client that does not read its response. */
  void closeIfIdle() {
    closeAfter(engine.limits().get(Limit.IDLE_SECONDS));
  }

  /**
   * A lingering close: shuts down the output now, and closes later. Closing while the client is
   * still writing would reset the connection, and the client might never see the response.
   */
  void linger() {
    SslHandler ssl = channel.pipeline().get(SslHandler.class);
    if (ssl == null) {
      ((SocketChannel) channel).shutdownOutput();
    } else {
      ssl.closeOutbound();
    }
    closeAfter(LINGER_SECONDS);
  }

  private void closeAfter(long seconds) {
    stopTimer();
    if (channel.isOpen()) {
      timer = channel.eventLoop().schedule(() -> channel.close(), seconds, TimeUnit.SECONDS);
    }
  }

  /** Closes with a TCP reset, so that even an HTTP/1.0 client sees the body as truncated. */
  void reset() {
    if (channel.isOpen()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
      // From the first handler, since TLS would announce an orderly end.
      channel.pipeline().firstContext().close();
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    awaitRequest();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    input.add(message);
    resume();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (receiver != null) {
      receiver.writable();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    stopTimer();
    input.forEach(ReferenceCountUtil::release);
    input.clear();
    if (receiver != null) {
      receiver.closed();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
    if (thrown instanceof IOException || thrown instanceof DecoderException) {
      LOG.debug("the connection from {} broke", channel.remoteAddress(), thrown);
    } else {
      LOG.error("the connection from {} failed", channel.remoteAddress(), thrown);
    }
    channel.close();
  }

  private void deliver(Object message) {
    try {
      if (receiver != null) {
        receiver.read(message);
      } else if (message instanceof HttpRequest request) {
        var exchange = new Exchange(this, request);
        receiver = exchange;
        routes.accept(exchange);
      }
      // Anything else is the rest of a request that has already been answered.
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  private void stopTimer() {
    if (timer != null) {
      timer.cancel(false);
    }
  }
}
