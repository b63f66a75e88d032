package dev.framewire.server.engine.stream.command;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.transfer.BufferPool;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;

/** Keeps one thread from running too far ahead of the work that it has started. */
public final class Backlog {
  private record Item(CompletableFuture<?> done, long bytes) {}

  private final Cancellation cancellation;
  private final int maxItems;
  private final long maxBytes;
  private final Deque<Item> items = new ArrayDeque<>();
  private long bytes;

  public Backlog(Cancellation cancellation, int maxItems, long maxBytes) {
    this.cancellation = cancellation;
    this.maxItems = maxItems;
    this.maxBytes = maxBytes;
  }

  /** Waits until one more slot fits here and in its pool. The first always does. */
  public void makeRoom(BufferPool pool, int size) {
    while (!items.isEmpty()
        && (items.getFirst().done().isDone() || bytes + size > maxBytes || !pool.hasRoom(size))) {
      awaitOldest();
    }
  }

  /** Notes some work, and waits if there is too much. Throws the failure of earlier work. */
  public void add(CompletableFuture<?> done, long size) {
    items.add(new Item(done, size));
    bytes += size;
    while (items.size() > maxItems) {
      awaitOldest();
    }
  }

  private void awaitOldest() {
    Item oldest = items.remove();
    bytes -= oldest.bytes();
    cancellation.await(oldest.done());
  }
}
