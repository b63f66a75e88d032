package dev.framewire.server;

import static dev.framewire.server.RawRender.job;
import static dev.framewire.server.RawRender.raw;
import static dev.framewire.server.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import dev.framewire.server.base.Limit;
import dev.framewire.server.engine.Engine;
import dev.framewire.server.engine.device.Device;
import dev.framewire.server.engine.device.DeviceUsage;
import dev.framewire.server.gl.Egl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A device that fails, and a server that is told to stop. */
class FaultTest {
  private static final byte[] MODEL = TestModels.poster(TestModels.noise(40, 40, 1));

  private final SlowGpu gpu = new SlowGpu(1, 2, true);

  @Test
  void outOfMemoryEvictsAndRetriesOnce() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu))) {
      FramewireClient client = server.client();
      Scene scene = client.upload("a.gltf", MODEL);
      View view = View.thumbnail(300);
      gpu.failAllocations(1);
      byte[] whileLoading = scene.render(view).toByteArray();
      assertThat(gpu.allocationsStillToFail()).isZero();
      long resting = server.restingObjects();

      assertThat(scene.render(view).toByteArray()).isEqualTo(whileLoading);
      gpu.failAllocations(1);
      assertThat(client.emptyScene().render(View.thumbnail(1234)).width()).isEqualTo(1234);
      assertThat(gpu.allocationsStillToFail()).isZero();
      server.awaitIdle();
      long misses = server.usage().resources().misses();
      scene.render(view);
      assertThat(server.usage().resources().misses())
          .as("the scene was evicted")
          .isGreaterThan(misses);

      gpu.failAllocations(Integer.MAX_VALUE);
      assertThatThrownBy(() -> scene.render(View.thumbnail(2345)))
          .hasMessageContaining("out of memory");
      gpu.failAllocations(0);
      assertThat(scene.render(view).toByteArray()).isEqualTo(whileLoading);
      assertThat(server.restingObjects()).isEqualTo(resting);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLostContextIsRebuiltAndNoFrameIsLost(boolean bufferStorage) throws Exception {
    var fragile = new SlowGpu(1, 2, bufferStorage);
    try (var server = new TestServer(ServerOptions.standalone().driver(fragile));
        FramewireClient client = server.builder().connect()) {
      Scene scene = client.upload("a.gltf", MODEL);
      byte[] expected = scene.render(View.thumbnail(64)).toByteArray();
      Device before = server.server().engine().devices().working().get(0);
      List<byte[]> frames = new ArrayList<>();
      fragile.holdPacks(true);
      var done =
          scene.renderAsync(
              Collections.nCopies(20, View.thumbnail(64)),
              frame -> frames.add(frame.toByteArray()));
      eventually(() -> assertThat(fragile.pendingPacks()).isGreaterThan(1));

      fragile.reset();
      fragile.holdPacks(false);
      done.join();

      assertThat(frames).hasSize(20).allMatch(frame -> Arrays.equals(frame, expected));
      assertThat(server.server().engine().devices().working()).singleElement().isNotSameAs(before);
      assertThat(server.server().engine().isReady()).isTrue();
      eventually(() -> assertThat(before.workers().get(0).pack().leases()).isZero());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void earlyFencesAreCaughtAndThePictureIsStillRight(boolean packs) throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu))) {
      Scene scene = server.client().upload("a.gltf", MODEL);
      byte[] expected = scene.render(View.thumbnail(64)).toByteArray();
      long resting = server.restingObjects();
      gpu.signalPacksEarly(packs);
      gpu.signalUnpacksEarly(!packs);

      for (int i = 0; i < 3; i++) {
        assertThat(scene.render(View.thumbnail(64)).toByteArray()).isEqualTo(expected);
      }
      long caught = server.device().earlyFences();
      assertThat(caught).isPositive();
      assertThat(server.restingObjects()).isEqualTo(resting);
      assertThat(scene.render(View.thumbnail(64)).toByteArray()).isEqualTo(expected);
      assertThat(server.device().earlyFences()).as("misses on the safe path").isEqualTo(caught);
      assertThat(gpu.violations()).isZero();
    }
  }

  @Test
  void aCommandThatLacksMemoryNeverGivesAWrongPicture() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().driver(gpu))) {
      Scene scene = server.client().upload("a.gltf", MODEL);
      View view = View.thumbnail(64);
      byte[] expected = scene.render(view).toByteArray();
      long resting = server.restingObjects();

      gpu.failPacks(1);
      assertThatThrownBy(() -> scene.render(view)).hasMessageContaining("out of memory");
      server.awaitIdle();
      gpu.failCommand();
      assertThat(scene.render(view).toByteArray()).as("drawn again").isEqualTo(expected);
      assertThat(server.restingObjects()).isEqualTo(resting);
    }
  }

  @Test
  void renderTargetsCountAgainstTheDeviceBudget() throws Exception {
    long budget = 6 << 20;
    try (var server = new TestServer(ServerOptions.embedded().limit(Limit.GPU_BYTES, budget))) {
      Scene scene = server.client().upload("a.gltf", MODEL);
      scene.render(View.thumbnail(8));
      long small = server.usage().resources().bytes();
      scene.render(View.thumbnail(128));
      assertThat(server.usage().resources().bytes()).isGreaterThan(small + 4 * 128 * 128);

      scene.render(View.thumbnail(1400));
      server.awaitIdle();
      eventually(
          () -> {
            DeviceUsage device = server.device();
            long pools = device.pack().idleBytes() + device.unpack().idleBytes();
            assertThat(device.bytes() - pools).isLessThan(budget);
          });
    }
  }

  @Test
  void aHungRenderThreadFailsLiveness() throws Exception {
    try (var server =
        new TestServer(ServerOptions.embedded().driver(gpu).hangTime(Duration.ofMillis(200)))) {
      Engine engine = server.server().engine();
      assertThat(engine.isLive()).isTrue();
      var end = new CompletableFuture<Void>();
      gpu.hangUntil(end);
      var frame = server.client().emptyScene().renderAsync(View.thumbnail(8));
      eventually(() -> assertThat(engine.isLive() || engine.isReady()).isFalse());
      end.complete(null);
      frame.join();
      eventually(() -> assertThat(engine.isLive()).isTrue());
    }
  }

  @Test
  void readinessWaitsForAFrameToBeReadBack() {
    gpu.holdPacks(true);
    try (var server = FramewireServer.start(ServerOptions.standalone().driver(gpu))) {
      eventually(() -> assertThat(gpu.pendingPacks()).isPositive());
      assertThat(server.engine().isReady()).isFalse();
      assertThat(server.engine().isLive()).isTrue();
      gpu.holdPacks(false);
      assertThat(server.awaitReady().engine().isReady()).isTrue();
    }
  }

  @Test
  void requireGpuRefusesTheCpu() {
    var cpu =
        Egl.devices().stream()
            .filter(device -> !device.hardware())
            .map(device -> "" + device.index())
            .toList();
    Assumptions.assumeFalse(cpu.isEmpty());
    try (var server =
        FramewireServer.start(ServerOptions.standalone().devices(cpu).requireGpu(true))) {
      assertThatThrownBy(server::awaitReady)
          .hasMessageContainingAll("--require-gpu", "NVIDIA_DRIVER_CAPABILITIES");
      assertThat(server.engine().isReady()).isFalse();
    }
  }

  @Test
  void stoppingFinishesAcceptedWorkAndTakesNoMore() throws Exception {
    try (var server = new TestServer(ServerOptions.standalone())) {
      io.grpc.Channel channel = server.channel();
      var accepted = new RawRender(channel).send(job(null, raw(1000, 1000), 20));
      assertThat(accepted.next().hasFrameStart()).isTrue();

      var stopped = CompletableFuture.runAsync(() -> server.server().stop(Duration.ofMinutes(5)));
      eventually(() -> assertThat(server.server().engine().isReady()).isFalse());

      assertThat(new RawRender(channel).send(job(null, raw(8, 8), 1)).reason())
          .isEqualTo("UNAVAILABLE");
      assertThat(accepted.frames()).hasSize(20);
      stopped.get(60, TimeUnit.SECONDS);
    }
  }

  @Test
  void workThatOutlastsTheGraceIsToldToGoElsewhere() throws Exception {
    try (var server = new TestServer()) {
      var waiting = new RawRender(server.channel()).send(job(MODEL, raw(8, 8), 1));
      assertThat(waiting.next().hasMissing()).isTrue();
      server.server().stop(Duration.ofMillis(100));
      assertThat(waiting.reason()).isEqualTo("UNAVAILABLE");
    }
  }

  @Test
  void workersShareTheJobsAndDrawTheSamePicture() throws Exception {
    try (var server = new TestServer(ServerOptions.embedded().workers(3).driver(gpu))) {
      Scene scene = server.client().upload("a.gltf", MODEL);
      gpu.holdPacks(true);
      var frames = Stream.generate(() -> scene.renderAsync(View.thumbnail(64))).limit(3).toList();
      var workers = server.server().engine().devices().working().get(0).workers();
      eventually(() -> assertThat(workers).allMatch(worker -> worker.pack().leases() == 1));
      gpu.holdPacks(false);
      assertThat(frames.stream().map(frame -> frame.join().bytes()).distinct()).hasSize(1);
    }
  }

  @Test
  void aSceneGoesToTheDeviceThatHasIt() throws Exception {
    String index = "" + Egl.select(List.of()).get(0).index();
    try (var server =
        new TestServer(ServerOptions.embedded().devices(List.of(index, index)).driver(gpu))) {
      FramewireClient client = server.client();
      Scene scene = client.upload("a.gltf", MODEL);
      gpu.holdPacks(true);
      var blocker = client.emptyScene().renderAsync(View.thumbnail(8));
      eventually(() -> assertThat(gpu.pendingPacks()).isEqualTo(1));
      var elsewhere = scene.renderAsync(View.thumbnail(64));
      eventually(() -> assertThat(server.usage().devices().get(1).pack().leases()).isEqualTo(1));
      gpu.holdPacks(false);
      CompletableFuture.allOf(blocker, elsewhere).join();
      server.awaitIdle();

      long misses = server.usage().resources().misses();
      scene.render(View.thumbnail(64));
      assertThat(server.usage().resources().misses()).isEqualTo(misses);
    }
  }
}
