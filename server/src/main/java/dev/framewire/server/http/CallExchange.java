package dev.framewire.server.http;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.Packet;
import dev.framewire.server.access.Identity;
import dev.framewire.server.base.Failure;
import dev.framewire.server.engine.schedule.Call;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A request that runs as a call: its handler has the call's thread, and may block on both bodies.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class CallExchange extends HttpTransport<Void, HttpResponse> {
  private final ResponseStream response;
  private boolean bodyEnded;

  private CallExchange(Exchange exchange, Call call) {
    super(exchange, call);
    response = new ResponseStream(exchange, messages);
  }

  /** Admits the call and starts its handler, or throws the refusal. */
  static void start(
      Exchange exchange, Identity identity, Call.Kind kind, Consumer<CallExchange> handler) {
    var started = new CallExchange(exchange, exchange.admit(identity, kind));
    if (HttpUtil.is100ContinueExpected(exchange.request())) {
      exchange
          .channel()
          .writeAndFlush(
              new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
    started.run(
        () -> {
          try (ResponseStream response = started.response) {
            handler.accept(started);
            response.finish();
          }
        });
  }

  Call call() {
    return messages.call();
  }

  ResponseStream response() {
    return response;
  }

  /** The next part of the request's body, which the caller closes, or null at its end. */
  @Nullable Chunk receive() {
    return messages.receive() instanceof Packet.Data<Void> data ? data.chunk() : null;
  }

  @Override
  public boolean wantsInput() {
    return !bodyEnded && super.wantsInput();
  }

  @Override
  public void read(Object message) {
    var part = (HttpContent) message;
    if (part.decoderResult().isFailure()) {
      cancel(Failure.invalid("body", "malformed", "chunks as HTTP/1.1 defines them"));
      return;
    }
    if (part.content().isReadable()) {
      arrived(part.content());
    }
    if (part instanceof LastHttpContent) {
      bodyEnded = true;
      exchange.bodyEnded();
      messages.halfClosed();
    }
  }

  @Override
  Object encode(HttpResponse head) {
    return head;
  }

  @Override
  Object encodeData(ByteBuf bytes) {
    return new DefaultHttpContent(bytes);
  }

  @Override
  void ended(@Nullable Failure failure) {
    if (failure == null) {
      exchange.finish(LastHttpContent.EMPTY_LAST_CONTENT);
    } else if (response.hasBegun()) {
      exchange.connection().reset();
    } else {
      exchange.answer(Problems.response(failure, exchange.id()));
    }
  }
}
