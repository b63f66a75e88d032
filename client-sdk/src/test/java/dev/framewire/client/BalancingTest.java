package dev.framewire.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BalancingTest {
  private static final View VIEW = View.thumbnail(1);

  private final List<ScriptedServer> servers = new ArrayList<>();
  private FramewireClient client;

  @BeforeEach
  void start() throws IOException {
    for (int i = 0; i < 3; i++) {
      servers.add(new ScriptedServer());
    }
    client =
        FramewireClient.connect(
            servers.stream().map(ScriptedServer::address).collect(Collectors.joining(",")));
    awaitTrafficAt(servers);
  }

  @AfterEach
  void stop() throws InterruptedException {
    client.close();
    for (ScriptedServer server : servers) {
      server.close();
    }
  }

  @Test
  void aSceneStaysWithOneReplicaEvenWhenItIsOpenedAgain() {
    for (int i = 0; i < 10; i++) {
      scene(7).render(VIEW);
    }
    assertThat(servers)
        .extracting(server -> server.jobs.size())
        .containsExactlyInAnyOrder(10, 0, 0);
  }

  @Test
  void aSceneSpillsOverWhenItsReplicaIsBusy() {
    servers.forEach(server -> server.script = (job, out) -> {});
    Scene scene = scene(7);
    for (int i = 1; i <= 9; i++) {
      int started = i;
      scene.renderAsync(VIEW);
      await()
          .pollInterval(Duration.ofMillis(5))
          .until(() -> servers.stream().mapToInt(server -> server.jobs.size()).sum() == started);
    }
    assertThat(servers).allSatisfy(server -> assertThat(server.jobs).hasSizeBetween(2, 4));
  }

  @Test
  void anOverloadedReplicaIsLeftAloneForTheTimeThatItAsks() {
    ScriptedServer busy = servers.get(0);
    busy.script =
        (job, out) ->
            out.onError(ScriptedServer.error(Status.Code.RESOURCE_EXHAUSTED, "OVERLOADED", 25));
    for (int i = 0; i < 60; i++) {
      scene(i).render(VIEW);
    }
    assertThat(busy.jobs).hasSize(1);
  }

  @Test
  void aReplicaThatComesBackGetsTrafficAgain() throws Exception {
    int port = servers.get(0).port();
    servers.get(0).close();
    awaitTrafficAt(servers.subList(1, 3));
    servers.set(0, new ScriptedServer("127.0.0.1", port));
    awaitTrafficAt(servers);
  }

  private void awaitTrafficAt(List<ScriptedServer> expected) {
    var next = new AtomicInteger();
    await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              scene(next.incrementAndGet()).render(VIEW);
              return expected.stream().noneMatch(server -> server.jobs.isEmpty());
            });
    servers.forEach(server -> server.jobs.clear());
  }

  private Scene scene(int number) {
    return client.open("model", Map.of("model", ("scene " + number).getBytes(UTF_8)));
  }
}
