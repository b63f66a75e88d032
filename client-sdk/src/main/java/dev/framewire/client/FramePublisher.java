package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import dev.framewire.internal.ViewOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Offers a stream's frames to subscribers, each of which is called on a thread of its own.
 * Thread-safe.
 */
final class FramePublisher implements Flow.Publisher<StreamFrame> {
  private final boolean everyFrame;
  private final List<Subscription> subscriptions = new ArrayList<>();
  private @Nullable StreamFrame latest;
  private boolean ended;
  private @Nullable Throwable failure;

  FramePublisher(boolean everyFrame) {
    this.everyFrame = everyFrame;
  }

  @Override
  public synchronized void subscribe(Flow.Subscriber<? super StreamFrame> subscriber) {
    var subscription = new Subscription(requireNonNull(subscriber));
    subscription.waiting = latest == null || latest.isReleased() ? null : latest;
    subscriptions.add(subscription);
    StreamCall.start("framewire-subscriber", subscription::run);
  }

  /** With every frame, waits until each subscriber has taken the one before. */
  synchronized void publish(StreamFrame frame) {
    while (everyFrame && !ended && subscriptions.stream().anyMatch(one -> one.waiting != null)) {
      pause();
    }
    latest = everyFrame ? null : frame;
    subscriptions.forEach(one -> one.waiting = frame);
    notifyAll();
  }

  /** Ends the subscriptions, with an error unless it is null. Only the first end counts. */
  synchronized void end(@Nullable Throwable error) {
    if (!ended) {
      ended = true;
      failure = error;
      notifyAll();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // The callers loop.
  private void pause() {
    try {
      wait();
    } catch (InterruptedException e) {
      throw Errors.interrupted(e);
    }
  }

  /** The publisher's monitor guards it. */
  private final class Subscription implements Flow.Subscription {
    private final Flow.Subscriber<? super StreamFrame> subscriber;
    private @Nullable StreamFrame waiting;
    private long demand;
    private boolean cancelled;
    private @Nullable Throwable misuse;

    Subscription(Flow.Subscriber<? super StreamFrame> subscriber) {
      this.subscriber = subscriber;
    }

    @Override
    public void request(long count) {
      synchronized (FramePublisher.this) {
        if (count <= 0) {
          misuse = ViewOptions.invalid("request", Long.toString(count), "1 or more");
        } else {
          demand = demand + count < 0 ? Long.MAX_VALUE : demand + count;
        }
        FramePublisher.this.notifyAll();
      }
    }

    @Override
    public void cancel() {
      synchronized (FramePublisher.this) {
        cancelled = true;
        subscriptions.remove(this);
        FramePublisher.this.notifyAll();
      }
    }

    void run() {
      try {
        subscriber.onSubscribe(this);
        for (StreamFrame frame = next(); frame != null; frame = next()) {
          subscriber.onNext(frame);
        }
        ending().run();
      } finally {
        cancel();
      }
    }

    /** Null at the end. Only a frame that must not be dropped holds the end up. */
    private @Nullable StreamFrame next() {
      synchronized (FramePublisher.this) {
        while (!cancelled && misuse == null) {
          StreamFrame frame = waiting;
          if (frame != null && demand > 0) {
            waiting = null;
            demand--;
            FramePublisher.this.notifyAll();
            return frame;
          }
          if (ended && (frame == null || !everyFrame || failure != null)) {
            break;
          }
          pause();
        }
        return null;
      }
    }

    private Runnable ending() {
      synchronized (FramePublisher.this) {
        Throwable error = misuse != null ? misuse : failure;
        if (cancelled) {
          return () -> {};
        }
        return error == null ? subscriber::onComplete : () -> subscriber.onError(error);
      }
    }
  }
}
