package dev.framewire.bench;

import dev.framewire.client.FramewireClient;
import dev.framewire.server.base.Threads;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * A TCP proxy on loopback that behaves as a distant link. Its buffer has no bound, so a sender that
 * outruns it builds up lag, as it would in a real network's queues.
 */
final class SlowLink implements AutoCloseable {
  private record Parcel(byte[] bytes, long due) {}

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("link"));
  private final long oneWayNanos;
  private final double nanosPerByte;

  /** The rate applies to each direction, and may be infinite. */
  SlowLink(int serverPort, Duration roundTrip, double bitsPerSecond) throws IOException {
    oneWayNanos = roundTrip.toNanos() / 2;
    nanosPerByte = 8e9 / bitsPerSecond;
    threads.submit(() -> accept(serverPort));
  }

  int port() {
    return listener.getLocalPort();
  }

  FramewireClient connect() {
    return FramewireClient.connect("127.0.0.1:" + port());
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private boolean accept(int serverPort) throws IOException {
    while (!listener.isClosed()) {
      Socket near = listener.accept();
      var far = new Socket(InetAddress.getLoopbackAddress(), serverPort);
      join(near, far);
      join(far, near);
    }
    return true;
  }

  private void join(Socket from, Socket to) throws IOException {
    to.setTcpNoDelay(true);
    BlockingQueue<Parcel> underWay = new LinkedBlockingQueue<>();
    threads.submit(() -> take(from, underWay));
    threads.submit(() -> deliver(underWay, to));
  }

  private boolean take(Socket from, Queue<Parcel> underWay) throws IOException {
    byte[] buffer = new byte[nanosPerByte == 0 ? 256 << 10 : 4 << 10];
    long wireFree = System.nanoTime();
    try {
      for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
        wireFree = Math.max(wireFree, System.nanoTime()) + (long) (count * nanosPerByte);
        underWay.add(new Parcel(Arrays.copyOf(buffer, count), wireFree + oneWayNanos));
      }
      return true;
    } finally {
      underWay.add(new Parcel(new byte[0], 0));
    }
  }

  private static boolean deliver(BlockingQueue<Parcel> underWay, Socket to)
      throws IOException, InterruptedException {
    try (to) {
      for (Parcel parcel = underWay.take(); parcel.bytes().length > 0; parcel = underWay.take()) {
        while (parcel.due() - System.nanoTime() > 0) {
          LockSupport.parkNanos(parcel.due() - System.nanoTime());
        }
        to.getOutputStream().write(parcel.bytes());
      }
      return true;
    }
  }
}
