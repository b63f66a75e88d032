package dev.framewire.internal;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Settings;

/**
 * Lets the peer send large HTTP/2 frames. gRPC has no setting for this and stays at 16 KiB, where
 * the cost of each frame is most of the cost of raw pixels. So once gRPC has set a connection up,
 * this sends one more SETTINGS frame, and leaves.
 */
public final class LargeFrames extends ChannelInboundHandlerAdapter {
  private static final int FRAME_BYTES = 64 << 10;

  /** HTTP/2 writes no more at a time than the high mark, which is 64 KiB by default. */
  private static final WriteBufferWaterMark WRITE_AHEAD =
      new WriteBufferWaterMark(512 << 10, 1 << 20);

  /**
   * Its chunks hold a few windows of data. gRPC's own are smaller than one, so it would free and
   * zero a chunk for every few messages.
   */
  public static final ByteBufAllocator BUFFERS =
      new PooledByteBufAllocator(true, 1, 1, 8 << 10, 11, 256, 64, false);

  private LargeFrames() {}

  /** Reads from a socket in pieces that suit such frames. */
  public static RecvByteBufAllocator reads() {
    return new AdaptiveRecvByteBufAllocator(1024, 16 << 10, 512 << 10);
  }

  /** Prepares a new channel, before gRPC takes it over. */
  public static <C extends Channel> C enable(C channel) {
    channel.config().setWriteBufferWaterMark(WRITE_AHEAD);
    channel.pipeline().addFirst(new LargeFrames());
    return channel;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    context.fireChannelRead(message);
    ChannelHandlerContext http2 = context.pipeline().context(Http2ConnectionHandler.class);
    if (http2 != null && !context.isRemoved()) {
      context.pipeline().remove(this);
      var settings = new Http2Settings().maxFrameSize(FRAME_BYTES);
      var handler = (Http2ConnectionHandler) http2.handler();
      handler.setCumulator(LargeFrames::append);
      handler.encoder().writeSettings(http2, settings, http2.newPromise());
      http2.flush();
    }
  }

  /**
   * Most reads end inside a frame, and Netty would copy the whole next read behind that rest. Small
   * reads are still copied, so that a trickle cannot hold a buffer for each byte.
   */
  private static ByteBuf append(ByteBufAllocator allocator, ByteBuf rest, ByteBuf read) {
    return (read.readableBytes() < FRAME_BYTES
            ? ByteToMessageDecoder.MERGE_CUMULATOR
            : ByteToMessageDecoder.COMPOSITE_CUMULATOR)
        .cumulate(allocator, rest, read);
  }
}
