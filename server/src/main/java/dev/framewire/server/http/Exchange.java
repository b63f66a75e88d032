package dev.framewire.server.http;

import dev.framewire.server.access.Identity;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.engine.schedule.Caller;
import dev.framewire.server.engine.schedule.Calls;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.net.InetSocketAddress;
import java.util.Date;
import org.jspecify.annotations.Nullable;

/**
 * One request and its response. It discards whatever body nobody has read, and decides whether the
 * connection outlives it. The connection's thread uses it, unless a method says otherwise.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class Exchange implements Receiver {
  /** An unread body up to this size is cheaper to discard than a new connection is to make. */
  private static final long SMALL_BODY = 1 << 20;

  private static final String EXPOSED =
      "Content-Range, ETag, Framewire-Camera, Framewire-Warnings, Retry-After, Server-Timing, X-Request-Id";

  private final Connection connection;
  private final HttpRequest request;
  private final String id;
  private volatile boolean bodyEnded;
  private volatile boolean keepAlive;
  private boolean answered;
  private boolean cors;
  private @Nullable String allowedOrigin;

  Exchange(Connection connection, HttpRequest request) {
    this.connection = connection;
    this.request = request;
    id = Calls.requestId(header("X-Request-Id"));
    keepAlive = request.decoderResult().isSuccess() && HttpUtil.isKeepAlive(request);
  }

  static FullHttpResponse response(int status, String type, byte[] body) {
    var response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), Unpooled.wrappedBuffer(body));
    response.headers().set("Content-Type", type).set("Content-Length", body.length);
    return response;
  }

  Connection connection() {
    return connection;
  }

  Channel channel() {
    return connection.channel();
  }

  HttpRequest request() {
    return request;
  }

  String id() {
    return id;
  }

  @Nullable String header(CharSequence name) {
    return request.headers().get(name);
  }

  boolean isHead() {
    return request.method().equals(HttpMethod.HEAD);
  }

  /** Notes that the server allows other origins, and this request's if it is one of them. */
  void setCors(@Nullable String origin) {
    cors = true;
    allowedOrigin = origin;
  }

  boolean hasCors() {
    return cors;
  }

  /** Admits the request as a call, or throws the refusal. */
  Call admit(Identity identity, Call.Kind kind) {
    var peer = (InetSocketAddress) channel().remoteAddress();
    var caller = new Caller(identity.tenant(), peer.getHostString(), peer);
    return connection.engine().calls().admit(caller, kind, id, null);
  }

  /** The length that the headers give, or -1 for a chunked body. */
  long bodyLength() {
    return HttpUtil.isTransferEncodingChunked(request)
        ? -1
        : HttpUtil.getContentLength(request, 0L);
  }

  void bodyEnded() {
    bodyEnded = true;
  }

  /**
   * Adds the headers that every response has. Any thread may call it, before it writes the head.
   */
  @SuppressWarnings("JavaUtilDate") // Netty's formatter takes nothing else.
  <T extends HttpResponse> T complete(T head) {
    boolean delimited =
        HttpUtil.isContentLengthSet(head)
            || HttpUtil.isTransferEncodingChunked(head)
            || head.status().equals(HttpResponseStatus.NOT_MODIFIED);
    keepAlive = keepAlive && delimited && isBodyCheap() && connection.engine().isReady();
    head.headers()
        .set("Date", DateFormatter.format(new Date()))
        .set("X-Request-Id", id)
        .set("X-Content-Type-Options", "nosniff")
        .set("Connection", keepAlive ? "keep-alive" : "close");
    if (!head.headers().contains(HttpHeaderNames.CACHE_CONTROL)) {
      head.headers().set("Cache-Control", "no-store");
    }
    if (cors) {
      head.headers().set("Vary", "Origin");
    }
    if (allowedOrigin != null) {
      head.headers()
          .set("Access-Control-Allow-Origin", allowedOrigin)
          .set("Access-Control-Expose-Headers", EXPOSED);
    }
    return head;
  }

  /** Sends a whole response. */
  void answer(FullHttpResponse response) {
    finish(complete(response));
  }

  /** Sends the last part of the response. */
  void finish(HttpObject last) {
    connection.closeIfIdle();
    connection.handTo(this);
    channel()
        .writeAndFlush(last)
        .addListener(
            written -> {
              answered = true;
              connection.sent();
              if (!written.isSuccess() || (bodyEnded && !keepAlive)) {
                channel().close();
              } else if (keepAlive) {
                connection.awaitRequest();
              } else {
                connection.linger();
              }
            });
  }

  @Override
  public boolean wantsInput() {
    return !bodyEnded;
  }

  @Override
  public void read(Object message) {
    if (message instanceof HttpObject part && part.decoderResult().isFailure()) {
      keepAlive = false;
    }
    bodyEnded = message instanceof LastHttpContent;
    if (bodyEnded && answered) {
      channel().close();
    }
  }

  @Override
  public void writable() {}

  @Override
  public void closed() {}

  private boolean isBodyCheap() {
    return bodyEnded
        || (bodyLength() >= 0
            && bodyLength() <= SMALL_BODY
            && !HttpUtil.is100ContinueExpected(request));
  }
}
