package dev.framewire.server.stream;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.client.Format;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import dev.framewire.internal.Lz4Codec;
import dev.framewire.server.RawRender;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestServer;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.MetadataUtils;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CompressionTest {
  @Test
  void pixelsSurviveBothWays() throws Exception {
    try (var server = new TestServer();
        FramewireClient client = server.builder().compression(true).connect();
        RenderStream stream = client.emptyScene().openStream(Rig.everyFrame(View.of(8, 8)))) {
      // Half noise and half zeros, over several messages.
      ByteBuffer pixels = ByteBuffer.allocate(4 * 700 * 700);
      byte[] noise = new byte[pixels.capacity() / 2];
      new Random(1).nextBytes(noise);
      pixels.put(0, noise);
      StreamTexture texture = stream.createTexture(TextureSpec.of(TextureFormat.RGBA8, 700, 700));
      texture.write(pixels.duplicate());
      assertThat(texture.read().join().bytes()).isEqualTo(pixels);

      View view = View.of(700, 700).withBackground(0x123456).withFormat(Format.RAW);
      assertThat(client.emptyScene().render(view).bytes())
          .isEqualTo(server.client().emptyScene().render(view).bytes());
    }
  }

  @Test
  void theServerCompressesOnlyForAClientThatAsks() throws Exception {
    try (var server = new TestServer(ServerOptions.standalone())) {
      var builder =
          NettyChannelBuilder.forAddress("127.0.0.1", server.server().port()).usePlaintext();
      Lz4Codec.use(builder);
      ManagedChannel asking = builder.build();
      try {
        assertThat(encoding(asking)).isEqualTo("lz4");
      } finally {
        asking.shutdownNow();
      }
      assertThat(encoding(server.channel())).isIn(null, "identity");
    }
  }

  private static @Nullable String encoding(io.grpc.Channel channel) {
    var headers = new AtomicReference<Metadata>();
    var capture = MetadataUtils.newCaptureMetadataInterceptor(headers, new AtomicReference<>());
    var call = new RawRender(ClientInterceptors.intercept(channel, capture));
    assertThat(call.send(RawRender.job(null, RawRender.raw(8, 8), 1)).halfClose().frames())
        .hasSize(1);
    return requireNonNull(headers.get())
        .get(Metadata.Key.of("grpc-encoding", Metadata.ASCII_STRING_MARSHALLER));
  }
}
