package dev.framewire.server.engine.stream;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.transfer.BufferPool;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;

/** Keeps one thread from running too far ahead of the work that it has started. */
final class Backlog {
  private record Item(CompletableFuture<?> done, long bytes) {}

  private final Cancellation cancellation;
  private final int mostItems;
  private final long mostBytes;
  private final Deque<Item> items = new ArrayDeque<>();
  private long bytes;

  Backlog(Cancellation cancellation, int mostItems, long mostBytes) {
    this.cancellation = cancellation;
    this.mostItems = mostItems;
    this.mostBytes = mostBytes;
  }

  /** Waits until one more slot fits here and in its pool. The first always does. */
  void makeRoom(BufferPool pool, int size) {
    while (!items.isEmpty()
        && (items.getFirst().done().isDone() || bytes + size > mostBytes || !pool.hasRoom(size))) {
      awaitOldest();
    }
  }

  /** Notes some work, and waits if there is too much. Throws the failure of earlier work. */
  void add(CompletableFuture<?> done, long size) {
    items.add(new Item(done, size));
    bytes += size;
    while (items.size() > mostItems) {
      awaitOldest();
    }
  }

  private void awaitOldest() {
    Item oldest = items.remove();
    bytes -= oldest.bytes();
    cancellation.await(oldest.done());
  }
}
