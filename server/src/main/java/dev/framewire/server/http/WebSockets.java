package dev.framewire.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.JsonObject;
import dev.framewire.server.base.Failure;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Opens and ends the viewer's WebSockets, on the connection's thread.
 *
 * <p>A page can neither set a handshake's headers nor read its status. So it offers its token as a
 * subprotocol, which stays out of URLs and their logs, and hears of a refusal in a message.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class WebSockets {
  private static final String PROTOCOL = "framewire";
  private static final String BEARER = "bearer.";

  /** The same as gRPC's default limit. */
  private static final int MESSAGE_BYTES = 4 << 20;

  private WebSockets() {}

  /** The handshake's credentials, as an {@code Authorization} header has them. */
  static @Nullable String authorization(Exchange exchange) {
    for (String offer : String.valueOf(exchange.header("Sec-WebSocket-Protocol")).split(",", -1)) {
      if (offer.strip().startsWith(BEARER)) {
        try {
          byte[] token = Base64.getUrlDecoder().decode(offer.strip().substring(BEARER.length()));
          return "Bearer " + new String(token, ISO_8859_1);
        } catch (IllegalArgumentException e) {
          return null;
        }
      }
    }
    return exchange.header("Authorization");
  }

  /** Answers the handshake, or throws if the request is none. */
  static void upgrade(Exchange exchange) {
    HttpRequest head = exchange.request();
    if (!"13".equals(exchange.header("Sec-WebSocket-Version")) || exchange.bodyLength() != 0) {
      throw notHandshake();
    }
    var request = new DefaultFullHttpRequest(head.protocolVersion(), head.method(), head.uri());
    request.headers().set(head.headers());
    var config = WebSocketDecoderConfig.newBuilder().maxFramePayloadLength(MESSAGE_BYTES).build();
    Channel channel = exchange.channel();
    try {
      new WebSocketServerHandshaker13(head.uri(), PROTOCOL, config).handshake(channel, request);
    } catch (WebSocketHandshakeException e) {
      throw notHandshake();
    } finally {
      request.release();
    }
    String last = channel.pipeline().context(Connection.class).name();
    channel.pipeline().addBefore(last, null, new WebSocketFrameAggregator(MESSAGE_BYTES));
  }

  /** Sends the failure, if there is one, as {@code {"problem": ...}}, and closes. */
  static void end(Exchange exchange, @Nullable Failure failure) {
    Connection connection = exchange.connection();
    Channel channel = exchange.channel();
    if (failure != null) {
      JsonObject problem = Problems.json(Problems.status(failure), failure, exchange.id());
      Problems.retrySeconds(failure).ifPresent(delay -> problem.addProperty("retryAfter", delay));
      var message = new JsonObject();
      message.add("problem", problem);
      channel.write(new TextWebSocketFrame(message.toString()));
    }
    connection.closeIfIdle();
    connection.handTo(new Discard());
    channel
        .writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE))
        .addListener(
            written -> {
              connection.sent();
              if (written.isSuccess()) {
                connection.linger();
              } else {
                channel.close();
              }
            });
  }

  private static Failure notHandshake() {
    return Failure.invalid("request", "plain HTTP", "a WebSocket handshake of version 13");
  }

  /** Drops the messages that the client sent before it saw the close frame. */
  private static final class Discard implements Receiver {
    @Override
    public boolean wantsInput() {
      return true;
    }

    @Override
    public void read(Object message) {}

    @Override
    public void writable() {}

    @Override
    public void closed() {}
  }
}
