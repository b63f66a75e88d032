package dev.framewire.server.http;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.Packet;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.asset.IncomingFile;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.cache.FileSource;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Caller;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code POST /v1/render}: stores the body as it arrives, draws it and sends the picture. */
@SuppressWarnings("FutureReturnValueIgnored")
final class RenderExchange extends HttpTransport<Void, HttpResponse> {
  private final Engine engine;
  private final ImageResponse image;
  private boolean bodyEnded;

  private RenderExchange(Exchange exchange, Call call) {
    super(exchange, call);
    engine = exchange.connection().engine();
    image = new ImageResponse(exchange, messages);
  }

  /** Starts the call. Throws if the headers alone show that it must be refused. */
  static void start(Exchange exchange, Caller caller, RenderQuery query) {
    Engine engine = exchange.connection().engine();
    checkBodyType(exchange);
    engine.limits().check(Limit.UPLOAD_BYTES, Math.max(0, exchange.bodyLength()), "body bytes");
    engine.limits().check(Limit.ASSET_BYTES, Math.max(0, exchange.bodyLength()), "body bytes");
    long pixels = (long) query.frameRequest().view().width() * query.frameRequest().view().height();
    engine.limits().check(Limit.OUTPUT_PIXELS, pixels, "output pixels");
    var render =
        new RenderExchange(
            exchange, engine.calls().admit(caller, Call.Kind.RENDER, exchange.id(), null));
    if (HttpUtil.is100ContinueExpected(exchange.request())) {
      exchange
          .channel()
          .writeAndFlush(
              new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
    render.run(() -> render.render(query));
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
    } else if (image.hasBegun()) {
      exchange.connection().reset();
    } else {
      exchange.answer(Problems.response(failure, exchange.id()));
    }
  }

  private void render(RenderQuery query) {
    IncomingFile.Stored body = receiveBody();
    try (image) {
      engine.render(messages.call(), query.job(body.digest()), new Body(body), image);
    }
  }

  private IncomingFile.Stored receiveBody() {
    try (IncomingFile file = engine.assets().receive(messages.call().caller().tenant())) {
      while (messages.receive() instanceof Packet.Data<Void> data) {
        try (Chunk chunk = data.chunk()) {
          engine.limits().check(Limit.UPLOAD_BYTES, file.size() + chunk.remaining(), "body bytes");
          chunk.forEach(file::write);
        }
      }
      if (file.size() == 0) {
        throw Failure.invalid("body", "0 bytes", "a model or a zip");
      }
      return file.finish();
    }
  }

  /** Any other type is taken, since curl calls every body a form. */
  private static void checkBodyType(Exchange exchange) {
    String type = String.valueOf(exchange.header("Content-Type")).toLowerCase(Locale.ROOT);
    if (type.startsWith("multipart/")) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FORMAT,
          "Content-Type",
          "multipart",
          "the file itself as the body, as curl --data-binary sends it");
    }
    String encoding = exchange.header("Content-Encoding");
    if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FORMAT, "Content-Encoding", encoding, "none; a zip is taken as it is");
    }
  }

  /** Holds the body, so that eviction cannot take it from its own request. */
  private record Body(IncomingFile.Stored file) implements FileSource {
    @Override
    public Map<Digest, ByteBuffer> fetch(Set<Digest> digests) {
      return Map.of(file.digest(), file.bytes());
    }

    @Override
    public Map<String, Digest> lookUp(List<String> names) {
      return Map.of();
    }
  }
}
