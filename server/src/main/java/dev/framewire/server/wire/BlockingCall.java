package dev.framewire.server.wire;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.Packet;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Waits;
import dev.framewire.server.engine.schedule.Call;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A call's messages in both directions, as blocking operations with flow control. One thread may
 * receive while another sends. Waits end on cancellation, and after the idle limit.
 */
public final class BlockingCall<Q, R> implements AutoCloseable {
  /** Packets that may wait here, beyond what the transport's own window holds. */
  private static final int READ_AHEAD = 4;

  private static final int CHUNK_BYTES = 512 << 10;

  /** How often a call that holds a scheduling slot checks whether to give it up. */
  private static final long SLOT_CHECK_MILLIS = 50;

  private final Call call;
  private final Transport<R> transport;
  private final long idleNanos;
  private final Deque<Packet<Q>> inbox = new ArrayDeque<>();
  private final Object writing = new Object();
  private volatile @Nullable Consumer<Packet<Q>> whileSending;
  private boolean halfClosed;
  private boolean closed;

  public BlockingCall(Call call, Transport<R> transport) {
    this.call = call;
    this.transport = transport;
    idleNanos = TimeUnit.SECONDS.toNanos(call.limits().get(Limit.IDLE_SECONDS));
    call.cancellation().onCancel(this::writable);
    for (int i = 0; i < READ_AHEAD; i++) {
      transport.request();
    }
  }

  public Call call() {
    return call;
  }

  /** For the transport: a requested packet has come, which this now owns. */
  public synchronized void arrived(Packet<Q> packet) {
    if (closed) {
      discard(packet);
    } else {
      inbox.add(packet);
      notifyAll();
    }
  }

  /** For the transport: the client will send no more. */
  public synchronized void halfClosed() {
    halfClosed = true;
    notifyAll();
  }

  /** For the transport: it may have become writable. */
  public synchronized void writable() {
    notifyAll();
  }

  /** The next packet, or null if the client has closed its side. The caller closes a chunk. */
  public @Nullable Packet<Q> receive() {
    Packet<Q> packet;
    synchronized (this) {
      long start = System.nanoTime();
      call.cancellation().check();
      while (inbox.isEmpty() && !halfClosed) {
        // A client that is taking frames is not idle.
        pause(Math.min(System.nanoTime() - start, call.quietNanos()), "sent nothing");
      }
      packet = inbox.poll();
    }
    if (packet != null) {
      call.noteActivity();
      transport.request();
    }
    if (packet instanceof Packet.Data<Q> data) {
      call.observer().bytesReceived(data.chunk().remaining());
    }
    return packet;
  }

  /**
   * Has a blocked send pass arriving packets to the reader. A client may write all that it has
   * before it reads, and would otherwise wait for the server while the server waits for it.
   */
  void readWhileSending(Consumer<Packet<Q>> reader) {
    whileSending = reader;
  }

  public void send(R message) {
    write(new Packet.Message<>(message));
  }

  /** Sends the remaining bytes as {@code data} messages. They are not read after this returns. */
  public void sendData(ByteBuffer bytes) {
    for (int at = bytes.position(); at < bytes.limit(); ) {
      int length = Math.min(CHUNK_BYTES, bytes.limit() - at);
      write(new Packet.Bytes<>(bytes.slice(at, length)));
      call.observer().bytesSent(length);
      at += length;
    }
  }

  /** Frees the packets that were not received, and those that are still to arrive. */
  @Override
  public synchronized void close() {
    closed = true;
    inbox.forEach(BlockingCall::discard);
    inbox.clear();
  }

  private void write(Packet<R> packet) {
    while (!awaitWritable()) {
      requireNonNull(whileSending).accept(requireNonNull(receive()));
    }
    synchronized (writing) {
      call.cancellation().check();
      transport.write(packet);
    }
    call.noteActivity();
  }

  /** Returns false if there is a packet to read first. */
  private synchronized boolean awaitWritable() {
    long start = System.nanoTime();
    while (!transport.isWritable()) {
      if (whileSending != null && !inbox.isEmpty()) {
        return false;
      }
      pause(System.nanoTime() - start, "read nothing");
    }
    return true;
  }

  private void pause(long idleFor, String what) {
    call.cancellation().check();
    if (idleFor >= idleNanos) {
      throw new Failure(
          Reason.DEADLINE_EXCEEDED,
          "the client has "
              + what
              + " for "
              + idleNanos / 1_000_000_000
              + " s, the server's --"
              + Limit.IDLE_SECONDS.flag());
    }
    long start = System.nanoTime();
    Waits.on(this, call.hasTurn() ? SLOT_CHECK_MILLIS : (idleNanos - idleFor) / 1_000_000);
    call.waitedForClient(System.nanoTime() - start);
    call.cancellation().check();
  }

  private static void discard(Packet<?> packet) {
    if (packet instanceof Packet.Data<?> data) {
      data.chunk().close();
    }
  }
}
