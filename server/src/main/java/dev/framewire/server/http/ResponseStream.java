package dev.framewire.server.http;

import dev.framewire.server.wire.BlockingCall;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A call's response. A body of ordinary size is held until it is whole, so that its length,
 * warnings and timings go in the headers. A larger one streams in chunks, with no trailers, which
 * some clients take for a broken response.
 *
 * <p>The call's thread uses it, and the connection's thread once the call has ended.
 */
final class ResponseStream implements AutoCloseable {
  /** A raw 1080p frame fits. */
  private static final int MAX_HELD = 8 << 20;

  private final Exchange exchange;
  private final BlockingCall<?, HttpResponse> messages;
  private final HttpResponse head =
      new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
  private final HttpHeaders headers = head.headers().copy();
  private @Nullable ByteBuf held;
  private boolean begun;

  ResponseStream(Exchange exchange, BlockingCall<?, HttpResponse> messages) {
    this.exchange = exchange;
    this.messages = messages;
  }

  /** Changes have no effect once the response has begun. */
  HttpHeaders headers() {
    return headers;
  }

  /** True once it is too late for an error status. */
  boolean hasBegun() {
    return begun;
  }

  /** Adds to a body of unknown length. */
  void write(ByteBuffer bytes) {
    if (!begun && (held == null ? 0L : held.readableBytes()) + bytes.remaining() > MAX_HELD) {
      if (exchange.request().protocolVersion().equals(HttpVersion.HTTP_1_1)) {
        headers.set("Transfer-Encoding", "chunked");
      }
      begin();
    }
    if (begun) {
      messages.sendData(bytes);
      return;
    }
    if (held == null) {
      held = exchange.channel().alloc().ioBuffer(bytes.remaining());
    }
    held.writeBytes(bytes.duplicate());
  }

  /** Sends the whole response. */
  void send(HttpResponseStatus status, ByteBuffer body) {
    head.setStatus(status);
    if (!status.equals(HttpResponseStatus.NOT_MODIFIED)) {
      headers.set("Content-Length", body.remaining());
    }
    begin();
    if (!exchange.isHead()) {
      messages.sendData(body);
    }
  }

  /** Sends what is still held. */
  void finish() {
    if (!begun) {
      headers.set("Content-Length", held == null ? 0 : held.readableBytes());
      begin();
    }
  }

  @Override
  public void close() {
    if (held != null) {
      held.release();
      held = null;
    }
  }

  private void begin() {
    head.headers().set(headers);
    messages.send(exchange.complete(head));
    begun = true;
    if (held != null) {
      messages.sendData(held.nioBuffer());
      close();
    }
  }
}
