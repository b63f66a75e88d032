package dev.framewire.server.http;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import dev.framewire.internal.Packet;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.wire.Service;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.OpenStreamResponse;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import org.jspecify.annotations.Nullable;

/**
 * The viewer's {@code OpenStream} call, on a WebSocket. A binary message is {@code data}, and a
 * text message is any other, in protobuf's JSON form.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class ViewerSocket extends HttpTransport<OpenStreamRequest, OpenStreamResponse> {
  private static final JsonFormat.Parser PARSER = JsonFormat.parser();
  private static final JsonFormat.Printer PRINTER =
      JsonFormat.printer().omittingInsignificantWhitespace().includingDefaultValueFields();

  private ViewerSocket(Exchange exchange, Call call) {
    super(exchange, call);
  }

  /** Starts the call. Throws only if the request is no handshake from this server's own page. */
  static void start(Exchange exchange, AccessControl gate) {
    gate.checkOrigin(exchange);
    WebSockets.upgrade(exchange);
    Engine engine = exchange.connection().engine();
    Call call;
    try {
      var caller = gate.caller(exchange, WebSockets.authorization(exchange));
      call = engine.calls().admit(caller, Call.Kind.STREAM, exchange.id(), null);
    } catch (Failure refusal) {
      engine.calls().refused(exchange.id(), refusal);
      WebSockets.end(exchange, refusal);
      return;
    }
    var socket = new ViewerSocket(exchange, call);
    socket.run(() -> socket.serve(new Service(engine)));
  }

  @Override
  public void read(Object message) {
    if (message instanceof BinaryWebSocketFrame data) {
      arrived(data.content());
    } else if (message instanceof TextWebSocketFrame text) {
      parse(text.text());
    } else if (message instanceof PingWebSocketFrame ping && isWritable()) {
      exchange.channel().writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
    } else if (message instanceof CloseWebSocketFrame) {
      closed();
    }
  }

  @Override
  Object encode(OpenStreamResponse message) {
    try {
      return new TextWebSocketFrame(PRINTER.print(message));
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  Object encodeData(ByteBuf bytes) {
    return new BinaryWebSocketFrame(bytes);
  }

  @Override
  void ended(@Nullable Failure failure) {
    WebSockets.end(exchange, failure);
  }

  private void serve(Service service) {
    try {
      service.openStream(messages);
    } catch (Failure e) {
      // Leaving the page is how a visit ends, so it does not count as an error.
      if (e.reason() != Reason.CANCELLED) {
        throw e;
      }
    }
  }

  private void parse(String json) {
    OpenStreamRequest.Builder request = OpenStreamRequest.newBuilder();
    try {
      PARSER.merge(json, request);
      arrived(new Packet.Message<>(request.build()));
    } catch (InvalidProtocolBufferException e) {
      cancel(Failure.invalid("message", json, "an OpenStreamRequest as JSON"));
    }
  }
}
