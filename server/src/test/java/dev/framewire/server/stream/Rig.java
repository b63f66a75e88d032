package dev.framewire.server.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Delivery;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.View;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.SlowGpu;
import dev.framewire.server.TestServer;
import dev.framewire.server.gl.GlApi;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * A server for each API and each way of mapping buffers, with a driver that is as slow as a GPU. A
 * test class shares them, and calls {@link #stopAll} at its end.
 */
enum Rig {
  GL(GlApi.GL, true),
  ES(GlApi.ES, true),
  GL_WITHOUT_STORAGE(GlApi.GL, false),
  ES_WITHOUT_STORAGE(GlApi.ES, false);

  private record Running(SlowGpu gpu, TestServer server, FramewireClient client) {}

  private static final Map<Rig, Running> RUNNING = new EnumMap<>(Rig.class);

  private final GlApi api;
  private final boolean bufferStorage;

  Rig(GlApi api, boolean bufferStorage) {
    this.api = api;
    this.bufferStorage = bufferStorage;
  }

  /** Fails if any test has left a slot or a pin, or has touched a buffer before its fence. */
  static void stopAll() throws Exception {
    List<Running> all = List.copyOf(RUNNING.values());
    RUNNING.clear();
    for (Running running : all) {
      try (TestServer server = running.server()) {
        server.awaitIdle();
        assertThat(running.gpu().violations()).isZero();
      }
    }
  }

  static StreamOptions everyFrame(View view) {
    return StreamOptions.of(view).withDelivery(Delivery.EVERY_FRAME);
  }

  GlApi api() {
    return api;
  }

  SlowGpu gpu() {
    return running().gpu();
  }

  TestServer server() {
    return running().server();
  }

  FramewireClient client() {
    return running().client();
  }

  /** An every-frame stream of the empty scene. */
  RenderStream open(View view) {
    return client().emptyScene().openStream(everyFrame(view));
  }

  RenderStream open() {
    return open(View.of(16, 8));
  }

  Scene squares() {
    return Squares.open(client());
  }

  private Running running() {
    return RUNNING.computeIfAbsent(
        this,
        rig -> {
          var gpu = new SlowGpu(name().hashCode(), 2, bufferStorage);
          var server =
              new TestServer(ServerOptions.embedded().glApi(api).driver(gpu).allowShaders(true));
          return new Running(gpu, server, server.client());
        });
  }
}
