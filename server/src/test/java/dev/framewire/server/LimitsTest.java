package dev.framewire.server;

import static dev.framewire.server.RawRender.job;
import static dev.framewire.server.RawRender.raw;
import static dev.framewire.server.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.rpc.RetryInfo;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import dev.framewire.server.base.Limit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the server refuses, and how it shares itself out. */
class LimitsTest {
  private static final byte[] MODEL = TestModels.poster(TestModels.noise(100, 100, 1));

  @ParameterizedTest
  @CsvSource({
    "UPLOAD_BYTES, 1000",
    "ASSET_BYTES, 1000",
    "TEXELS, 9999",
    "IMAGE_TEXELS, 9999",
    "TRIANGLES, 1",
    "NODES, 1",
    "OUTPUT_PIXELS, 9999",
    "VIEWS, 1",
    "GPU_BYTES, 1000"
  })
  void aRequestOverALimitIsToldTheFlag(Limit limit, long value) throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().limit(limit, value))) {
      var call = new RawRender(server.channel()).file(MODEL).send(job(MODEL, raw(100, 100), 2));
      assertThat(call.reason()).isEqualTo("LIMIT_EXCEEDED");
      assertThat(call.status().getMessage()).contains("--" + limit.flag());
      server.awaitIdle();
    }
  }

  @Test
  void aSilentClientIsDropped() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().limit(Limit.IDLE_SECONDS, 1))) {
      var silent = new RawRender(server.channel());
      var deaf = new RawRender(server.channel()).send(job(null, raw(1000, 1000), 100));
      assertThat(deaf.next().hasFrameStart()).isTrue();
      server.awaitIdle();
      assertThat(silent.status().getMessage()).contains("sent nothing", "--max-idle-seconds");
      assertThat(deaf.status().getMessage()).contains("read nothing", "--max-idle-seconds");
    }
  }

  @Test
  void aCallEndsAtTheRequestLimit() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().limit(Limit.REQUEST_SECONDS, 1))) {
      var call = new RawRender(server.channel());
      assertThat(call.reason()).isEqualTo("DEADLINE_EXCEEDED");
      assertThat(call.status().getMessage()).contains("--max-request-seconds");
    }
  }

  @Test
  void aFloodIsRefusedWithADelayAndCannotStarveAnotherClient() throws Exception {
    var gpu = new SlowGpu(1, 0, true);
    var options = ServerOptions.embedded().driver(gpu).limit(Limit.JOBS, 1).limit(Limit.QUEUE, 16);
    try (var server = new TestServer(options)) {
      gpu.holdPacks(true);
      io.grpc.Channel greedy = server.channel();
      List<RawRender> flood =
          Stream.generate(() -> new RawRender(greedy).send(job(null, raw(8, 8), 1)))
              .limit(40)
              .toList();
      eventually(() -> assertThat(flood.stream().filter(RawRender::hasEnded)).hasSize(40 - 13));
      RawRender refused = flood.stream().filter(RawRender::hasEnded).findFirst().orElseThrow();
      assertThat(refused.reason()).isEqualTo("OVERLOADED");
      assertThat(refused.status().getDetails(1).unpack(RetryInfo.class).getRetryDelay().getNanos())
          .isPositive();

      var polite = new RawRender(server.channel()).send(job(null, raw(8, 8), 1));
      eventually(() -> assertThat(server.usage().queued()).isEqualTo(13));
      assertThat(server.usage().queueSeconds()).isPositive();
      gpu.holdPacks(false);
      assertThat(polite.frames()).hasSize(1);
      assertThat(flood.stream().filter(call -> call.reason().equals("OK"))).hasSize(13);
    }
  }

  @Test
  void aLongJobGivesWayToAShortOne() throws Exception {
    var gpu = new SlowGpu(1, 30, true);
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu).limit(Limit.JOBS, 1))) {
      var started = new CountDownLatch(1);
      var batch =
          server
              .client()
              .emptyScene()
              .renderAsync(
                  Collections.nCopies(10_000, View.thumbnail(8)), frame -> started.countDown());
      started.await();
      assertThat(server.client().emptyScene().render(View.thumbnail(9)).width()).isEqualTo(9);
      assertThat(batch.cancel(true)).isTrue();
      server.awaitIdle();
    }
  }

  @Test
  void cachesStayUnderTheirBudgetsAndAnEvictedSceneComesBack() throws Exception {
    var options =
        ServerOptions.embedded()
            .limit(Limit.ASSET_BYTES, 200_000)
            .limit(Limit.SCENE_BYTES, 300_000);
    try (var server = new TestServer(options)) {
      FramewireClient client = server.client();
      Scene first = client.upload("m.gltf", MODEL);
      byte[] expected = first.render(View.thumbnail(128)).toByteArray();
      long objects = 0;
      for (int i = 0; i < 24; i++) {
        client
            .upload("m.gltf", TestModels.poster(TestModels.noise(100, 100, 2 + i)))
            .render(View.thumbnail(128));
        server.awaitIdle();
        assertThat(server.usage().assetBytes()).isLessThanOrEqualTo(200_000);
        assertThat(server.usage().scenes().bytes()).isLessThanOrEqualTo(300_000);
        objects = i == 8 ? server.device().objects() : objects;
      }
      long plateau = objects;
      eventually(() -> assertThat(server.device().objects()).isLessThanOrEqualTo(plateau + 2));
      assertThat(first.render(View.thumbnail(128)).toByteArray()).isEqualTo(expected);
    }
  }
}
