package dev.framewire.server.http;

import dev.framewire.internal.Chunk;
import dev.framewire.internal.Packet;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.schedule.Call;
import dev.framewire.server.wire.BlockingCall;
import dev.framewire.server.wire.Transport;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufInputStream;
import io.netty.channel.Channel;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Joins an admitted call's {@link BlockingCall} to a connection, with flow control both ways. A
 * subclass says how packets look on the wire.
 */
@SuppressWarnings("FutureReturnValueIgnored")
abstract class HttpTransport<Q, R> implements Transport<R>, Receiver {
  final Exchange exchange;
  final BlockingCall<Q, R> messages;

  /** How many more packets the call has asked for. */
  private final AtomicInteger credit = new AtomicInteger();

  HttpTransport(Exchange exchange, Call call) {
    this.exchange = exchange;
    messages = new BlockingCall<>(call, this);
  }

  /** Turns a message into bytes for the wire. The call's threads call it, one at a time. */
  abstract Object encode(R message);

  /** Frames bulk bytes for the wire, and takes over the buffer. */
  abstract Object encodeData(ByteBuf bytes);

  /** The call has ended. This runs on the connection's thread, after the call's writes. */
  abstract void ended(@Nullable Failure failure);

  /** Runs the call on its own thread. */
  final void run(Runnable body) {
    Connection connection = exchange.connection();
    connection.startCall(this);
    messages
        .call()
        .run(
            body,
            failure -> {
              messages.close();
              connection.execute(() -> ended(failure));
            });
  }

  final void arrived(Packet<Q> packet) {
    credit.decrementAndGet();
    messages.arrived(packet);
  }

  /** Passes bytes on, with a reference of their own. */
  final void arrived(ByteBuf bytes) {
    arrived(
        new Packet.Data<>(
            new Chunk(new ByteBufInputStream(bytes.retain(), true), bytes.readableBytes())));
  }

  final void cancel(Failure why) {
    messages.call().cancellation().cancel(why);
  }

  @Override
  public boolean wantsInput() {
    return credit.get() > 0;
  }

  @Override
  public final void request() {
    if (credit.getAndIncrement() <= 0) {
      exchange.connection().execute(exchange.connection()::resume);
    }
  }

  @Override
  public final boolean isWritable() {
    return exchange.channel().isWritable();
  }

  @Override
  public final void write(Packet<R> packet) {
    Channel channel = exchange.channel();
    Object wire;
    if (packet instanceof Packet.Bytes<R> data) {
      ByteBuffer bytes = data.bytes().duplicate();
      wire = encodeData(channel.alloc().ioBuffer(bytes.remaining()).writeBytes(bytes));
    } else {
      wire = encode(((Packet.Message<R>) packet).message());
    }
    // With this promise a failed write closes the connection, which cancels the call.
    channel.writeAndFlush(wire, channel.voidPromise());
  }

  @Override
  public final void writable() {
    messages.writable();
  }

  @Override
  public final void closed() {
    cancel(new Failure(Reason.CANCELLED, "the client has gone"));
  }
}
