package dev.framewire.server.stream;

import static dev.framewire.server.TestServer.eventually;
import static dev.framewire.server.stream.Pixels.assertSame;
import static dev.framewire.server.stream.Pixels.noise;
import static dev.framewire.server.stream.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.client.MeshSpec;
import dev.framewire.client.Reason;
import dev.framewire.client.RenderStream;
import dev.framewire.client.StreamBuffer;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.StreamTexture;
import dev.framewire.client.TextureFormat;
import dev.framewire.client.TextureSpec;
import dev.framewire.client.View;
import dev.framewire.server.RawRender;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.TestServer;
import dev.framewire.server.base.Limit;
import dev.framewire.v1.BufferOffset;
import dev.framewire.v1.Command;
import dev.framewire.v1.CreateBuffer;
import dev.framewire.v1.Draw;
import dev.framewire.v1.ReadBuffer;
import dev.framewire.v1.StreamStart;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a stream may hold, how it ends, and that it then gives everything back. */
class StreamLifeTest {
  private static final int MIB = 1 << 20;

  @AfterAll
  static void stop() throws Exception {
    Rig.stopAll();
  }

  @Test
  void resourcesCountAgainstTheirOwnStreamAndTheDevice() throws Exception {
    var options =
        ServerOptions.embedded()
            .limit(Limit.STREAM_BYTES, 8 * MIB)
            .limit(Limit.GPU_BYTES, 24 * MIB)
            .limit(Limit.STREAMS, 2);
    StreamOptions small = Rig.everyFrame(View.of(4, 4));
    try (var server = new TestServer(options);
        var first = server.client().emptyScene().openStream(small);
        var second = server.client().emptyScene().openStream(small)) {
      assertThatThrownBy(() -> server.client().emptyScene().openStream(small))
          .isInstanceOf(FramewireException.Unavailable.class);
      assertRefused(Reason.PERMISSION_DENIED, first.createShader(""), "--allow-shaders");

      StreamBuffer buffer = first.createBuffer(6 * MIB);
      var image = TextureSpec.of(TextureFormat.RGBA8, 1024, 1024);
      assertRefused(Reason.LIMIT_EXCEEDED, first.createTexture(image), "--max-stream-bytes");
      second.createTexture(image).created().await();
      assertRefused(Reason.OVERLOADED, second.createTexture(image));
      buffer.close();
      first.sync();
      second.createTexture(image).created().await();

      // However small they are, their number is bounded.
      List<StreamBuffer> crumbs = Stream.generate(() -> first.createBuffer(1)).limit(200).toList();
      assertThatThrownBy(first::sync).isInstanceOf(FramewireException.class);
      assertSame(crumbs.get(0).read(0, 1), ByteBuffer.allocate(1));
      assertThatThrownBy(() -> crumbs.get(0).copyTo(0, buffer, 0, 0).await())
          .hasMessageContaining("not deleted");
    }
  }

  @Test
  void aDeviceThatIsOutOfMemoryRefusesOneCommand() {
    try (RenderStream stream = Rig.GL.open()) {
      Rig.GL.gpu().failAllocations(1);
      stream.createBuffer(8).created().await();
      assertSame(stream.pixels().read(), ByteBuffer.allocate(4 * 16 * 8));
      Rig.GL.gpu().failAllocations(2);
      assertRefused(Reason.OVERLOADED, stream.createBuffer(8));
      assertSame(stream.createBuffer(8).read(0, 8), ByteBuffer.allocate(8));
    }
  }

  @Test
  void anotherStreamsResourceIsUnknown() throws Exception {
    try (RenderStream owner = Rig.GL.open();
        RenderStream other = Rig.GL.open();
        var raw = new RawStream(Rig.GL.server(), capture())) {
      StreamBuffer buffer = owner.createBuffer(4);
      owner.sync();
      var place = BufferOffset.newBuilder().setBuffer(buffer.created().number());
      long read =
          raw.send(
              Command.newBuilder()
                  .setReadBuffer(ReadBuffer.newBuilder().setSource(place).setSize(4)));
      assertThat(raw.result(read).getReason().name()).isEqualTo("REASON_UNKNOWN_RESOURCE");
      assertThatThrownBy(() -> other.pixels().readInto(buffer, 0))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GL", "ES_WITHOUT_STORAGE"})
  void everythingIsReturnedHoweverAStreamEnds(Rig rig) throws Exception {
    TestServer server = rig.server();
    try (var stream = rig.squares().openStream(Rig.everyFrame(Squares.VIEW))) {
      work(stream);
    }
    long resting = server.restingObjects();
    var random = new Random(1);
    for (int i = 0; i < 12; i++) {
      FramewireClient client = server.client();
      var options = i % 2 == 0 ? Rig.everyFrame(Squares.VIEW) : StreamOptions.of(Squares.VIEW);
      RenderStream stream = Squares.open(client).openStream(options);
      rig.gpu().holdPacks(i % 3 == 0);
      rig.gpu().holdUnpacks(i % 4 == 1);
      work(stream);
      Thread.sleep(random.nextInt(1 << (i * 3 / 4)));
      client.close();
      eventually(() -> assertThat(server.usage().streams()).isZero());
      rig.gpu().holdPacks(false);
      rig.gpu().holdUnpacks(false);
    }
    assertThat(server.restingObjects()).isEqualTo(resting);
  }

  @Test
  void aClientThatStopsReadingHoldsAFewSlotsAndNobodyElse() throws Exception {
    TestServer server = Rig.GL.server();
    try (var stalled = new RawStream(server, capture().setView(RawRender.raw(1000, 1000)))) {
      for (int i = 0; i < 100; i++) {
        stalled.send(
            Command.newBuilder().setReadFrame(dev.framewire.v1.ReadFrame.getDefaultInstance()));
      }
      eventually(() -> assertThat(server.device().pack().leases()).isGreaterThan(4));
      try (RenderStream other = Rig.GL.open()) {
        assertSame(other.pixels().read(), ByteBuffer.allocate(4 * 16 * 8));
      }
      assertThat(server.device().pack().leases()).isLessThan(12);
    }
    server.awaitIdle();
  }

  @Test
  void closingTheClientsSideStillBringsWhatWasAskedFor() throws Exception {
    for (StreamStart.Builder start : List.of(capture(), RawStream.start(4, 4))) {
      try (var stream = new RawStream(Rig.GL.server(), start)) {
        long draw = stream.send(Command.newBuilder().setDraw(Draw.getDefaultInstance()));
        assertThat(stream.finish())
            .anyMatch(message -> message.getFrameStart().getCommand() == draw)
            .anyMatch(message -> message.getResult().getCommand() == draw);
      }
    }
  }

  @Test
  void messagesOutOfOrderEndTheStreamWithTheCause() throws Exception {
    var create = Command.newBuilder().setCreateBuffer(CreateBuffer.newBuilder().setSize(8));
    var write = Command.newBuilder().setWriteBuffer(BufferOffset.newBuilder().setBuffer(5));
    for (int sent : new int[] {4, 9}) {
      try (var stream = new RawStream(Rig.GL.server(), capture())) {
        stream.send(create.clone().setNumber(5));
        stream.send(write.clone().setDataSize(8));
        stream.data(sent);
        assertThatThrownBy(stream::finish).hasMessageContaining("data: " + sent + " bytes");
      }
    }
    try (var stream = new RawStream(Rig.GL.server(), capture())) {
      assertThat(stream.result(stream.send(Command.newBuilder().setNumber(5))).getMessage())
          .contains("kind");
      stream.send(create.clone().setNumber(5));
      assertThatThrownBy(stream::rest).hasMessageContaining("number: 5 (expected: more than 5)");
    }
    try (var stream = new RawStream(Rig.GL.server(), capture())) {
      stream.data(1);
      assertThatThrownBy(stream::rest).hasMessageContaining("INVALID_ARGUMENT");
    }
  }

  private static StreamStart.Builder capture() {
    return RawStream.start(4, 4).setDelivery(dev.framewire.v1.Delivery.DELIVERY_EVERY_FRAME);
  }

  /** Makes one of everything and starts every kind of transfer, without waiting. */
  private static void work(RenderStream stream) {
    StreamTexture texture = stream.texture("lit", 64, 64);
    StreamTexture floats = stream.createTexture(TextureSpec.of(TextureFormat.RG16F, 4, 4));
    StreamBuffer buffer = stream.createBuffer(64 << 10);
    stream.createLayer(texture, null, false);
    stream.createMesh(MeshSpec.points(4).withPositions(buffer, 0, 0).withIndices(buffer, 0, 4));
    stream.createShader("out vec4 c; void main() { c = vec4(1); }").run(floats, Map.of());
    stream.play(1, true);
    for (int i = 0; i < 5; i++) {
      texture.write(noise(4 * 64 * 64, i));
      stream.draw();
      stream.pick(1, 1);
      floats.read();
      stream.pixels().readInto(buffer, 1024);
      stream.pixels().read();
    }
  }
}
