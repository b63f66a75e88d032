package dev.framewire.bench;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;

/** Times a stream of raw 1080p frames against plain TCP on loopback, in alternating rounds. */
final class RawStream {
  static final int WIDTH = 1920;
  static final int HEIGHT = 1080;
  static final int BYTES = 4 * WIDTH * HEIGHT;
  static final int FRAMES = 300;

  private static final int WARM_UPS = 4;
  private static final int ROUNDS = 7;

  private RawStream() {}

  /** The work moves {@link #FRAMES} frames. */
  static Result compare(Site site, Measure.Work work) throws Exception {
    Measure.medianSeconds(WARM_UPS - 1, 1, work);
    List<Double> ours = new ArrayList<>();
    List<Double> plain = new ArrayList<>();
    long allocated = Measure.allocatedBytes();
    try (var listener =
            ServerSocketChannel.open()
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        var sender = SocketChannel.open(listener.getLocalAddress());
        var receiver = listener.accept()) {
      ByteBuffer source = ByteBuffer.allocateDirect(BYTES);
      ByteBuffer destination = ByteBuffer.allocateDirect(BYTES);
      for (int round = 0; round < ROUNDS; round++) {
        plain.add(Measure.seconds(() -> overTcp(sender, source, receiver, destination)));
        ours.add(Measure.seconds(work));
      }
    }
    double share = (double) (Measure.allocatedBytes() - allocated) / ROUNDS / FRAMES / BYTES;
    site.note("heap allocation of the client: %.2f%% of the frames' bytes", 100 * share);
    return new Result(FRAMES / Measure.median(ours), "frames/s", FRAMES / Measure.median(plain));
  }

  private static void overTcp(
      SocketChannel sender, ByteBuffer source, SocketChannel receiver, ByteBuffer destination)
      throws Exception {
    var sending =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < FRAMES; i++) {
                // A signal cuts even a blocking write short.
                for (source.clear(); source.hasRemaining(); ) {
                  sender.write(source);
                }
              }
              return true;
            });
    new Thread(sending).start();
    for (int i = 0; i < FRAMES; i++) {
      for (destination.clear(); destination.hasRemaining(); ) {
        Spoiled.unless(receiver.read(destination) >= 0, "the TCP connection has ended");
      }
    }
    sending.get();
  }
}
