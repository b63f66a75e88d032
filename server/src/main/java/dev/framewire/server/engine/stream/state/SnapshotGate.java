package dev.framewire.server.engine.stream.state;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Waits;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Passes a stream's state between its commands and the thread that draws live frames, so that a
 * frame shows exactly the commands before it. Thread-safe.
 *
 * <p>A frame takes a snapshot between two commands. Commands that change only the scene then go on
 * at once. Those that change something on the device wait until the frame's commands are issued.
 */
public final class SnapshotGate {

  /**
   * Permission to draw one state.
   *
   * @param version rises with each change
   * @param outdated is cancelled by the next change, or when the stream ends
   */
  public record Permit<T>(T snapshot, long command, long version, Cancellation outdated) {}

  private final Cancellation cancellation;
  private Cancellation outdated = new Cancellation();
  private long command;
  private long requested;
  private long version;
  private boolean changing;
  private boolean frameWaits;
  private boolean drawing;
  private boolean finishing;

  public SnapshotGate(Cancellation cancellation) {
    this.cancellation = cancellation;
    cancellation.onCancel(this::outdate);
  }

  /** Call before a command changes the scene. */
  synchronized void beginChange() {
    // A frame that is due goes first, or a run of commands could keep it out for ever.
    await(() -> changing || !frameWaits);
    changing = true;
    version++;
    outdate();
  }

  /** Call before a command changes something on the device that frames use. */
  synchronized void beginDeviceChange() {
    beginChange();
    await(() -> !drawing);
  }

  /**
   * Ends a command.
   *
   * @param hold keeps frames out until a command without it
   * @param wantsFrame asks for a frame, even if nothing has changed
   */
  public synchronized void commit(long number, boolean hold, boolean wantsFrame) {
    command = number;
    changing = hold;
    requested = wantsFrame ? number : requested;
    notifyAll();
  }

  /** Says that no command will follow. */
  public synchronized void finish() {
    finishing = true;
    changing = false;
    outdate();
  }

  /** Waits for the end of a command, and takes a snapshot. {@link #release} returns the permit. */
  public synchronized <T> Permit<T> take(Supplier<T> snapshot) {
    frameWaits = true;
    await(() -> !changing);
    frameWaits = false;
    drawing = true;
    outdated = new Cancellation();
    if (finishing) {
      outdate();
    }
    notifyAll();
    return new Permit<>(snapshot.get(), command, version, outdated);
  }

  public synchronized void release() {
    drawing = false;
    notifyAll();
  }

  /** The last command that a picture drawn under this permit shows. */
  public synchronized long commandOf(Permit<?> permit) {
    return permit.version() == version ? command : permit.command();
  }

  public synchronized boolean isCurrent(Permit<?> permit) {
    return permit.version() == version;
  }

  /** True if a command after this one has asked for a frame, and none holds it back. */
  public synchronized boolean isRequestedAfter(long number) {
    return !changing && Long.compareUnsigned(requested, number) > 0;
  }

  public synchronized boolean isFinishing() {
    return finishing;
  }

  /** Makes waiters look at their conditions again. */
  public synchronized void signal() {
    notifyAll();
  }

  public void await(BooleanSupplier condition) {
    await(condition, Long.MAX_VALUE);
  }

  /** Returns false if the time runs out first. Throws if the stream is cancelled. */
  public synchronized boolean await(BooleanSupplier condition, long nanos) {
    long start = System.nanoTime();
    while (true) {
      cancellation.check();
      long left = nanos - (System.nanoTime() - start);
      boolean met = condition.getAsBoolean();
      if (met || left <= 0) {
        return met;
      }
      Waits.on(this, TimeUnit.NANOSECONDS.toMillis(left));
    }
  }

  private synchronized void outdate() {
    if (!outdated.isCancelled()) {
      outdated.cancel(new Failure(Reason.CANCELLED, "the picture has changed"));
    }
    notifyAll();
  }
}
