package dev.framewire.server.http;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import dev.framewire.internal.Packet;
import dev.framewire.server.access.Identity;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.source.Sources;
import dev.framewire.server.wire.Service;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.OpenStreamResponse;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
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

  /** Null for a visitor who has a token, or needs none. */
  private final @Nullable ViewerLink link;

  private ViewerSocket(Exchange exchange, Call call, @Nullable ViewerLink link) {
    super(exchange, call);
    this.link = link;
  }

  /** Starts the call. Throws only if the request is no handshake from a page that is allowed. */
  static void start(
      Exchange exchange, @Nullable RequestTarget signed, AccessControl access, Sources sources) {
    access.origins().check(exchange, signed != null);
    WebSockets.upgrade(exchange);
    Engine engine = exchange.connection().engine();
    try {
      ViewerLink link = signed == null ? null : access.link(signed);
      Identity identity =
          link == null
              ? access.identify(WebSockets.authorization(exchange))
              : new Identity("", link.scope());
      var socket = new ViewerSocket(exchange, exchange.admit(identity, Call.Kind.STREAM), link);
      socket.run(() -> socket.serve(engine, new Service(engine, sources, identity.scope())));
    } catch (Failure refusal) {
      engine.calls().refused(exchange.id(), refusal);
      WebSockets.end(exchange, refusal);
    }
  }

  @Override
  public void read(Object message) {
    if (message instanceof BinaryWebSocketFrame data) {
      if (link == null) {
        arrived(data.content());
      } else {
        cancel(ViewerLink.denied("message", "data"));
      }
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
      return new TextWebSocketFrame(
          PRINTER.print(link == null ? message : ViewerLink.withoutDepth(message)));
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

  private void serve(Engine engine, Service service) {
    if (link != null) {
      var expired = new Failure(Reason.PERMISSION_DENIED, "the link has expired");
      Future<?> timer =
          engine
              .calls()
              .timer()
              .schedule(() -> cancel(expired), link.secondsLeft(), TimeUnit.SECONDS);
      messages.call().cancellation().onCancel(() -> timer.cancel(false));
    }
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
      arrived(
          new Packet.Message<>(link == null ? request.build() : link.restrict(request.build())));
    } catch (Failure refusal) {
      cancel(refusal);
    } catch (InvalidProtocolBufferException e) {
      cancel(Failure.invalid("message", json, "an OpenStreamRequest as JSON"));
    }
  }
}
