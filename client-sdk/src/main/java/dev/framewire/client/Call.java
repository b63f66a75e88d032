package dev.framewire.client;

import dev.framewire.internal.Packet;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a streaming call, with blocking sends and receives that obey flow control.
 *
 * <p>One thread may send while another receives, and any thread may close. An interrupt ends a wait
 * with {@link FramewireException.Cancelled}. Always close a call: that cancels it if it still runs.
 */
final class Call<Q, R> implements AutoCloseable {
  /** Messages that may wait here. Beyond them and the HTTP/2 window, the server has to wait. */
  private static final int READ_AHEAD = 4;

  private static final long STATUS_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final ClientCall<Packet<Q>, Packet<R>> call;
  private final Connection connection;

  /** Orders sends and cancellation, which gRPC does not allow at the same time. */
  private final Object sending = new Object();

  private boolean halfClosed;

  /** What {@link #sendData} has still to send, if anything. It changes under {@link #sending}. */
  private volatile @Nullable ByteBuffer unsent;

  /** Such as acknowledgements, which must not wait for the end of a long upload. */
  private final AtomicInteger waitingMessages = new AtomicInteger();

  /** The buffer for which {@link #fill} waits. */
  private @Nullable ByteBuffer filling;

  private final ArrayDeque<Packet<R>> inbox = new ArrayDeque<>();
  private boolean ended;
  private boolean closed;
  private Status status = Status.OK;
  private Metadata trailers = new Metadata();
  private @Nullable FramewireException failure;

  Call(ClientCall<Packet<Q>, Packet<R>> call, Metadata headers, Connection connection) {
    this.call = call;
    this.connection = connection;
    call.start(new Listener(), headers);
    call.request(READ_AHEAD);
  }

  /**
   * Waits until the transport has room, and sends.
   *
   * @return false if the call has ended, in which case {@link #receive} tells why
   */
  boolean send(Q message) {
    waitingMessages.incrementAndGet();
    try {
      awaitRoom(() -> false);
    } finally {
      waitingMessages.decrementAndGet();
    }
    synchronized (sending) {
      boolean open = isOpen();
      if (open) {
        call.sendMessage(new Packet.Message<>(message));
      }
      return open;
    }
  }

  /**
   * As {@link #send}, for the buffer's remaining bytes, as one or more {@code data} messages. They
   * have been copied when this returns: a call that is ready has a connection, and serialises at
   * once. The buffer's position does not move.
   */
  boolean sendData(ByteBuffer bytes) {
    ByteBuffer rest = bytes.duplicate();
    unsent = rest.hasRemaining() ? rest : null;
    try {
      while (!sendWhileReady() && isOpen()) {
        awaitRoom(() -> unsent == null);
      }
    } finally {
      synchronized (sending) {
        unsent = null;
      }
    }
    return !rest.hasRemaining();
  }

  /**
   * Has the transport's thread copy {@code data} messages into a buffer as they arrive, until there
   * is a packet to {@link #receive}. Returns the number of bytes.
   */
  synchronized int fill(ByteBuffer destination) {
    int before = destination.position();
    filling = destination;
    try {
      while (inbox.isEmpty() && isOpen()) {
        pause();
      }
    } finally {
      filling = null;
    }
    return destination.position() - before;
  }

  /** Tells the server that nothing more will be sent. */
  void halfClose() {
    synchronized (sending) {
      if (isOpen() && !halfClosed) {
        halfClosed = true;
        call.halfClose();
      }
    }
  }

  /**
   * Waits for the next message. The caller closes the chunk of a {@link Packet.Data}.
   *
   * @return null if the call has ended well
   * @throws FramewireException if it has failed, once all earlier messages have been taken
   */
  @Nullable Packet<R> receive() {
    if (Thread.interrupted()) {
      throw Errors.interrupted(new InterruptedException());
    }
    Packet<R> packet;
    synchronized (this) {
      while (inbox.isEmpty() && isOpen()) {
        pause();
      }
      packet = inbox.poll();
      if (packet == null) {
        if (closed) {
          throw FramewireException.of(Reason.CANCELLED, "the call was cancelled");
        } else if (status.isOk()) {
          return null;
        }
        failure = connection.failure(status, trailers);
        throw failure;
      }
    }
    call.request(1);
    return packet;
  }

  /** As {@link #receive}, where the protocol calls for a message that is not {@code data}. */
  R receiveMessage() {
    Packet<R> packet = receive();
    if (packet instanceof Packet.Message<R> message) {
      return message.message();
    } else if (packet == null) {
      throw Errors.protocol("the call ended early");
    }
    discard(packet);
    throw Errors.protocol("data came outside a frame");
  }

  /**
   * Ends a call that has delivered all that was wanted, whatever its status. That follows at once,
   * and is waited for only so that the server does not count a cancellation.
   */
  void finish() {
    halfClose();
    long until = System.nanoTime() + STATUS_NANOS;
    synchronized (this) {
      try {
        while (isOpen() && until - System.nanoTime() > 0) {
          TimeUnit.NANOSECONDS.timedWait(this, until - System.nanoTime());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** True if {@link #receive} threw this, and not, say, a callback with a call of its own. */
  synchronized boolean failedWith(FramewireException thrown) {
    return thrown.equals(failure);
  }

  @Override
  public void close() {
    synchronized (sending) {
      boolean running;
      synchronized (this) {
        running = isOpen();
        closed = true;
        while (!inbox.isEmpty()) {
          discard(inbox.remove());
        }
        notifyAll();
      }
      if (running) {
        call.cancel("cancelled by the client", null);
      }
    }
  }

  /** Sends as much of the unsent data as there is room for, and returns true if none is left. */
  private boolean sendWhileReady() {
    synchronized (sending) {
      for (ByteBuffer rest = unsent; rest != null && isOpen() && call.isReady(); rest = unsent) {
        int length = Math.min(Packet.MAX_DATA, rest.remaining());
        call.sendMessage(new Packet.Bytes<>(rest.slice(rest.position(), length)));
        unsent = rest.position(rest.position() + length).hasRemaining() ? rest : null;
      }
      return unsent == null;
    }
  }

  private synchronized void awaitRoom(BooleanSupplier orElse) {
    while (isOpen() && !call.isReady() && !orElse.getAsBoolean()) {
      pause();
    }
  }

  private synchronized boolean isOpen() {
    return !ended && !closed;
  }

  @SuppressWarnings("WaitNotInLoop") // The callers loop.
  private void pause() {
    try {
      wait();
    } catch (InterruptedException e) {
      throw Errors.interrupted(e);
    }
  }

  private static void discard(Packet<?> packet) {
    if (packet instanceof Packet.Data<?> data) {
      data.chunk().close();
    }
  }

  /**
   * Runs on the transport's thread, so it never waits. It does copy bulk data in both directions,
   * which costs less than waking the caller's thread for every message.
   */
  private final class Listener extends ClientCall.Listener<Packet<R>> {
    @Override
    public void onMessage(Packet<R> packet) {
      connection.outage().recordResponse();
      synchronized (Call.this) {
        if (closed) {
          discard(packet);
        } else if (filling != null && inbox.isEmpty() && packet.moveInto(filling)) {
          call.request(1);
        } else {
          inbox.add(packet);
          Call.this.notifyAll();
        }
      }
    }

    @Override
    public void onReady() {
      if (unsent == null || waitingMessages.get() > 0 || sendWhileReady()) {
        synchronized (Call.this) {
          Call.this.notifyAll();
        }
      }
    }

    @Override
    public void onClose(Status result, Metadata metadata) {
      synchronized (Call.this) {
        ended = true;
        status = result;
        trailers = metadata;
        Call.this.notifyAll();
      }
    }
  }
}
