package dev.framewire.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.framewire.client.FramewireClient;
import dev.framewire.server.engine.Usage;
import dev.framewire.server.engine.device.DeviceUsage;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.MetadataUtils;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A real server on loopback, with clients that end with it. */
public final class TestServer implements AutoCloseable {
  private final FramewireServer server;
  private final List<AutoCloseable> clients = new CopyOnWriteArrayList<>();

  static {
    Logging.configure(Logging.Format.TEXT, Logging.Threshold.ERROR);
  }

  public TestServer() {
    this(ServerOptions.embedded());
  }

  public TestServer(ServerOptions options) {
    server = FramewireServer.start(options).awaitReady();
  }

  public FramewireServer server() {
    return server;
  }

  public String address() {
    return "127.0.0.1:" + server.port();
  }

  public FramewireClient.Builder builder() {
    var builder = FramewireClient.builder(address());
    return server.token().isEmpty() ? builder : builder.token(server.token());
  }

  /** A new connection through the SDK, which does not retry. */
  public FramewireClient client() {
    FramewireClient client = builder().retryTimeout(Duration.ZERO).connect();
    clients.add(client);
    return client;
  }

  /** A new connection for stock stubs, with gRPC's defaults. */
  public io.grpc.Channel channel() {
    return channel(server.token());
  }

  public io.grpc.Channel channel(String token) {
    var headers = new Metadata();
    if (!token.isEmpty()) {
      headers.put(
          Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
    }
    ManagedChannel channel =
        NettyChannelBuilder.forAddress("127.0.0.1", server.port())
            .usePlaintext()
            .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
            .build();
    clients.add(channel::shutdownNow);
    return channel;
  }

  public Usage usage() {
    return server.engine().usage();
  }

  public DeviceUsage device() {
    return usage().devices().get(0);
  }

  public static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(assertion);
  }

  /** Waits until no call, slot or pin is left. */
  public void awaitIdle() {
    eventually(() -> assertThat(usage()).matches(Usage::isIdle));
  }

  /** The GL objects that are left when the server is idle and its caches are empty. */
  public long restingObjects() {
    awaitIdle();
    server.engine().evictAll();
    server
        .engine()
        .devices()
        .working()
        .forEach(
            device -> {
              device.workers().forEach(worker -> worker.thread().fence(this).join());
              device.loader().transfers().fence(this).join();
              device.loader().compiler().fence(this).join();
            });
    assertThat(usage().assetBytes()).isZero();
    return usage().devices().stream().mapToLong(DeviceUsage::objects).sum();
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable client : clients) {
      client.close();
    }
    server.close();
  }
}
