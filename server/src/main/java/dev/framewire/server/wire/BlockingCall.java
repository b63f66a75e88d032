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
import java.util.function.BooleanSupplier;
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

  /** What {@link #sendData} has still to send, if anything. It changes under {@link #writing}. */
  private volatile @Nullable ByteBuffer unsent;

  private volatile long lastWrite = System.nanoTime();

  /** The buffer for which {@link #fill} waits. */
  private @Nullable ByteBuffer filling;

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
    } else if (filling != null && inbox.isEmpty() && packet.moveInto(filling)) {
      call.noteActivity();
      transport.request();
      if (!filling.hasRemaining()) {
        notifyAll();
      }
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

  /**
   * As {@link #writable}, for a transport that keeps the order of writes from different threads.
   * Its own thread goes on with the data, which spares waking the call's thread for every chunk.
   */
  public void resumeSending() {
    synchronized (writing) {
      while (unsent != null && transport.isWritable()) {
        writeChunk(unsent);
      }
    }
    if (unsent == null) {
      writable();
    }
  }

  /**
   * Has the transport's thread copy {@code data} messages into a buffer as they arrive, until it is
   * full or there is a packet to {@link #receive}. Returns the number of bytes.
   */
  synchronized int fill(ByteBuffer destination) {
    int before = destination.position();
    filling = destination;
    try {
      awaitPacket(() -> !destination.hasRemaining());
    } finally {
      filling = null;
      call.observer().bytesReceived(destination.position() - before);
    }
    return destination.position() - before;
  }

  /** The next packet, or null if the client has closed its side. The caller closes a chunk. */
  public @Nullable Packet<Q> receive() {
    Packet<Q> packet;
    synchronized (this) {
      awaitPacket(() -> false);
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
    awaitRoom(() -> false);
    synchronized (writing) {
      call.cancellation().check();
      write(new Packet.Message<>(message));
    }
  }

  /** Sends the remaining bytes as {@code data} messages. They are not read after this returns. */
  public void sendData(ByteBuffer bytes) {
    unsent = bytes.hasRemaining() ? bytes.duplicate() : null;
    try {
      while (unsent != null) {
        awaitRoom(() -> unsent == null);
        synchronized (writing) {
          call.cancellation().check();
          if (unsent != null) {
            writeChunk(unsent);
          }
        }
      }
    } finally {
      synchronized (writing) {
        unsent = null;
      }
    }
  }

  /** Frees the packets that were not received, and those that are still to arrive. */
  @Override
  public synchronized void close() {
    closed = true;
    inbox.forEach(BlockingCall::discard);
    inbox.clear();
  }

  private void writeChunk(ByteBuffer rest) {
    int length = Math.min(CHUNK_BYTES, rest.remaining());
    write(new Packet.Bytes<>(rest.slice(rest.position(), length)));
    call.observer().bytesSent(length);
    unsent = rest.position(rest.position() + length).hasRemaining() ? rest : null;
  }

  private void write(Packet<R> packet) {
    transport.write(packet);
    lastWrite = System.nanoTime();
    call.noteActivity();
  }

  private void awaitPacket(BooleanSupplier orElse) {
    long start = System.nanoTime();
    call.cancellation().check();
    while (inbox.isEmpty() && !halfClosed && !orElse.getAsBoolean()) {
      // A client that is taking frames is not idle.
      pause(Math.min(System.nanoTime() - start, call.quietNanos()), "sent nothing");
    }
  }

  private void awaitRoom(BooleanSupplier orElse) {
    while (!awaitWritable(orElse)) {
      requireNonNull(whileSending).accept(requireNonNull(receive()));
    }
  }

  /** Returns false if there is a packet to read first. */
  private synchronized boolean awaitWritable(BooleanSupplier orElse) {
    long start = System.nanoTime();
    while (!transport.isWritable() && !orElse.getAsBoolean()) {
      if (whileSending != null && !inbox.isEmpty()) {
        return false;
      }
      long now = System.nanoTime();
      pause(Math.min(now - start, now - lastWrite), "read nothing");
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
