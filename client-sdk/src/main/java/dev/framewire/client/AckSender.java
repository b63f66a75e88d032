package dev.framewire.client;

import dev.framewire.v1.Ack;
import dev.framewire.v1.OpenStreamRequest;
import java.util.concurrent.TimeUnit;

/**
 * Sends one attempt's acknowledgements, from a thread of its own: the thread that receives must
 * never wait for room to send, as the server may be waiting for it to read. Thread-safe.
 */
final class AckSender {
  private final Call<OpenStreamRequest, ?> call;
  private final long repeatMillis;
  private long frames;
  private long sent = -1;
  private boolean stopped;

  AckSender(Call<OpenStreamRequest, ?> call, int idleSeconds) {
    this.call = call;
    repeatMillis = Math.max(100, TimeUnit.SECONDS.toMillis(idleSeconds) / 3);
  }

  /** Acknowledges, runs {@code first}, and goes on until it is stopped. */
  void run(Runnable first) {
    send();
    first.run();
    while (awaitFrameOrKeepAlive() && send()) {
      // Repeating the last count keeps a quiet stream open.
    }
  }

  synchronized void frameReceived() {
    frames++;
    notifyAll();
  }

  /** Makes {@link #run} return. */
  synchronized void stop() {
    stopped = true;
    notifyAll();
  }

  private boolean send() {
    long count;
    synchronized (this) {
      count = frames;
      sent = count;
    }
    return call.send(
        OpenStreamRequest.newBuilder().setAck(Ack.newBuilder().setFrames(count)).build());
  }

  @SuppressWarnings("WaitNotInLoop") // An early end only repeats an acknowledgement.
  private synchronized boolean awaitFrameOrKeepAlive() {
    try {
      if (!stopped && sent == frames) {
        wait(repeatMillis);
      }
      return !stopped;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
