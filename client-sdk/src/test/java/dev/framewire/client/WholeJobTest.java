package dev.framewire.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.framewire.v1.FrameStart;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.RenderResponse;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs whose views and frames are not one to one. */
class WholeJobTest {
  private ScriptedServer server;
  private FramewireClient client;

  @BeforeEach
  void start() throws IOException {
    server = new ScriptedServer();
    client = FramewireClient.connect(server.address());
  }

  @AfterEach
  void stop() throws InterruptedException {
    client.close();
    server.close();
  }

  @Test
  void aClipThatIsCutOffIsAskedForWholeAndAppearsWhole(@TempDir Path folder) {
    Path file = folder.resolve("spin.webm");
    var seenEarly = new AtomicBoolean();
    server.script =
        (job, out) -> {
          seenEarly.compareAndSet(false, Files.exists(file));
          begin(0, 3, server.jobs.size(), out);
          if (server.jobs.size() == 1) {
            out.onError(Status.UNAVAILABLE.asException());
          } else {
            ScriptedServer.end(out);
            out.onCompleted();
          }
        };

    assertThat(client.emptyScene().renderClipTo(View.turntable(3), file).count()).isEqualTo(3);

    assertThat(seenEarly).isFalse();
    assertThat(file).hasBinaryContent(new byte[] {2});
    assertThat(folder.toFile().list()).containsExactly("spin.webm");
    assertThat(server.jobs).extracting(RenderJob::getViewsCount).containsExactly(3, 3);
    assertThat(server.jobs.get(1).getViews(2).getFormat())
        .isEqualTo(dev.framewire.v1.Format.FORMAT_WEBM);
  }

  @Test
  void playedStillsAreEachDeliveredOnce() {
    server.script =
        (job, out) -> {
          boolean first = server.jobs.size() == 1;
          for (int i = 0; i < (first ? 2 : 4); i++) {
            begin(i, 4, server.jobs.size(), out);
            ScriptedServer.end(out);
          }
          out.onError(Status.UNAVAILABLE.asException());
        };
    var seen = new ArrayList<String>();

    client
        .emptyScene()
        .render(
            List.of(View.thumbnail(1).withPlay(true)),
            frame -> seen.add(frame.index() + " from " + frame.bytes().get()));

    assertThat(seen).containsExactly("0 from 1", "1 from 1", "2 from 2", "3 from 2");
  }

  @Test
  void aDataSetThatIsTooLargeForOneMessageGoesInParts() {
    ObjectChange large = ObjectChange.of("x".repeat(1 << 20));
    List<View> views =
        IntStream.rangeClosed(1, 5).mapToObj(i -> View.thumbnail(i).withObjects(large)).toList();
    var widths = new ArrayList<Integer>();

    client.emptyScene().render(views, frame -> widths.add((int) frame.bytes().get()));

    assertThat(widths).containsExactly(1, 2, 3, 4, 5);
    assertThat(server.jobs).extracting(RenderJob::getViewsCount).containsExactly(2, 2, 1);
  }

  private static void begin(int index, int count, int content, StreamObserver<RenderResponse> out) {
    out.onNext(
        RenderResponse.newBuilder()
            .setFrameStart(FrameStart.newBuilder().setIndex(index).setFrameCount(count))
            .build());
    out.onNext(
        RenderResponse.newBuilder()
            .setData(ByteString.copyFrom(new byte[] {(byte) content}))
            .build());
  }
}
