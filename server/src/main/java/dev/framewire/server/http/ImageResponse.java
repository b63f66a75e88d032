package dev.framewire.server.http;

import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.batch.FrameSink;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.camera.ResolvedCamera;
import dev.framewire.server.wire.BlockingCall;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends one frame as a response. A frame of ordinary size is held until it is whole, so that its
 * length, warnings and timings go in the headers. A larger one streams in chunks, with no trailers,
 * which some clients take for a broken response.
 *
 * <p>The call's thread uses it, and the connection's thread once the call has ended.
 */
final class ImageResponse implements FrameSink, AutoCloseable {
  /** A raw 1080p frame fits. */
  private static final int MAX_HELD = 8 << 20;

  private final Exchange exchange;
  private final BlockingCall<?, HttpResponse> messages;
  private final HttpResponse head =
      new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
  private @Nullable ByteBuf held;
  private boolean begun;

  ImageResponse(Exchange exchange, BlockingCall<?, HttpResponse> messages) {
    this.exchange = exchange;
    this.messages = messages;
  }

  /** True once it is too late for an error status. */
  boolean hasBegun() {
    return begun;
  }

  @Override
  public void start(
      int index, FrameRequest frameRequest, ResolvedCamera camera, List<Warning> warnings) {
    head.headers().set("Content-Type", frameRequest.format().mediaType());
    FrameHeaders.setWarnings(head.headers(), warnings);
  }

  @Override
  public void data(ByteBuffer bytes) {
    if (!begun && (held == null ? 0L : held.readableBytes()) + bytes.remaining() > MAX_HELD) {
      if (exchange.request().protocolVersion().equals(HttpVersion.HTTP_1_1)) {
        head.headers().set("Transfer-Encoding", "chunked");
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

  @Override
  public void end(long size, List<Warning> warnings, Timings timings) {
    if (!begun) {
      FrameHeaders.setWarnings(head.headers(), warnings);
      FrameHeaders.setTimings(head.headers(), timings);
      head.headers().set("Content-Length", size);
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
    messages.send(exchange.complete(head));
    begun = true;
    if (held != null) {
      messages.sendData(held.nioBuffer());
      close();
    }
  }
}
