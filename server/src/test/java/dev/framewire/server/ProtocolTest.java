package dev.framewire.server;

import static dev.framewire.server.RawRender.digest;
import static dev.framewire.server.RawRender.job;
import static dev.framewire.server.RawRender.raw;
import static dev.framewire.server.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.ProtocolMessageEnum;
import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.codec.encode.OutputFormat;
import dev.framewire.server.scene.UpAxis;
import dev.framewire.server.wire.Replies;
import dev.framewire.v1.AssetServiceGrpc;
import dev.framewire.v1.Camera;
import dev.framewire.v1.FileNames;
import dev.framewire.v1.FindMissingRequest;
import dev.framewire.v1.GetCapabilitiesRequest;
import dev.framewire.v1.RenderRequest;
import dev.framewire.v1.RenderServiceGrpc;
import dev.framewire.v1.UploadRequest;
import dev.framewire.v1.View;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What a stock gRPC client sees. */
class ProtocolTest {
  private static final AtomicLong SEEDS = new AtomicLong();
  private static TestServer server;
  private static io.grpc.Channel channel;

  private final byte[] model =
      TestModels.poster(TestModels.noise(200, 200, SEEDS.incrementAndGet()));

  @BeforeAll
  static void start() {
    server = new TestServer(ServerOptions.standalone());
    channel = server.channel();
  }

  @AfterAll
  static void stop() throws Exception {
    server.awaitIdle();
    server.close();
  }

  @Test
  void aClientThatHasUploadedSendsOneMessage() throws Exception {
    var assets = AssetServiceGrpc.newBlockingV2Stub(channel);
    var question = FindMissingRequest.newBuilder().addDigests(digest(model)).build();
    assertThat(assets.findMissing(question).getDigestsList()).containsExactly(digest(model));

    var upload = assets.upload();
    upload.write(UploadRequest.newBuilder().setFile(digest(model)).build());
    upload.write(UploadRequest.newBuilder().setData(ByteString.copyFrom(model, 0, 10)).build());
    upload.write(
        UploadRequest.newBuilder()
            .setData(ByteString.copyFrom(model, 10, model.length - 10))
            .build());
    upload.halfClose();
    assertThat(upload.read()).isNotNull();

    assertThat(assets.findMissing(question).getDigestsList()).isEmpty();
    assertThat(new RawRender(channel).send(job(model, raw(1920, 1080), 1)).halfClose().frames())
        .singleElement()
        .satisfies(frame -> assertThat(frame.size()).isEqualTo(1920 * 1080 * 4));
  }

  @Test
  void theServerAsksForFilesAndNamesOnTheSameCall() {
    byte[] image = TestModels.png(TestModels.noise(4, 4, 1));
    byte[] root = TestModels.poster(4, 4, "label%20one.png");
    var call = new RawRender(channel).send(job(root, raw(8, 8), 1));
    assertThat(call.next().getMissing().getDigestsList()).containsExactly(digest(root));
    assertThat(call.file(root).next().getMissing().getNamesList()).containsExactly("label one.png");
    call.send(
        RenderRequest.newBuilder()
            .setNames(FileNames.newBuilder().putFiles("label one.png", digest(image))));
    assertThat(call.next().getMissing().getDigestsList()).containsExactly(digest(image));
    assertThat(call.file(image).frames()).hasSize(1);
    assertThat(call.reason()).isEqualTo("OK");
  }

  @Test
  void aClientThatWritesEverythingBeforeItReadsIsNotDeadlocked() {
    byte[] unwanted = new byte[40 << 20];
    var call = new RawRender(channel).send(job(null, raw(1000, 1000), 10)).file(unwanted);
    eventually(() -> assertThat(call.isReady()).isTrue());
    assertThat(call.frames()).hasSize(10);
  }

  @Test
  void aFileThatNeverCameIsNamed() {
    var call = new RawRender(channel).send(job(model, raw(8, 8), 1)).halfClose();
    assertThat(call.reason()).isEqualTo("ASSET_MISSING");
    assertThat(call.status().getMessage()).contains(digest(model).getSha256());
  }

  @Test
  void anInterruptedOrWrongUploadLeavesNothingBehind() {
    long before = server.usage().assetBytes();
    RenderRequest.Builder start = RenderRequest.newBuilder().setFile(digest(model));
    try (var call = new RawRender(channel).send(start).data(Arrays.copyOf(model, 100_000))) {
      eventually(() -> assertThat(server.usage().assetBytes()).isEqualTo(before + 100_000));
      assertThat(call.hasEnded()).isFalse();
    }
    assertThat(new RawRender(channel).send(start).data(new byte[model.length]).reason())
        .isEqualTo("DIGEST_MISMATCH");
    assertThat(new RawRender(channel).send(start).data(new byte[model.length + 1]).reason())
        .isEqualTo("INVALID_ARGUMENT");
    server.awaitIdle();
    assertThat(server.usage().assetBytes()).isEqualTo(before);
  }

  static Stream<Arguments> badViews() {
    return Stream.of(
        Arguments.of(raw(0, 8), "INVALID_ARGUMENT", "width: 0"),
        Arguments.of(raw(8, -1), "INVALID_ARGUMENT", "height: 4294967295"),
        Arguments.of(raw(30000, 30000), "LIMIT_EXCEEDED", "--max-output-pixels"),
        Arguments.of(
            raw(8, 8).setCamera(Camera.newBuilder().setTheta(Double.NaN)),
            "INVALID_ARGUMENT",
            "NaN"),
        Arguments.of(raw(8, 8).setQualityValue(9), "INVALID_ARGUMENT", "quality: 9"),
        Arguments.of(raw(8, 8).setFormatQuality(0), "INVALID_ARGUMENT", "format_quality: 0"),
        Arguments.of(
            raw(8, 8).setAnimation("\u65E5".repeat(9000)), "INVALID_ARGUMENT", "animation"));
  }

  @ParameterizedTest(name = "{index}: {2}")
  @MethodSource("badViews")
  void aBadViewIsRefusedInWordsAndTheNextWorks(View.Builder view, String reason, String words) {
    var call = new RawRender(channel).file(model).send(job(model, view, 1));
    assertThat(call.reason()).isEqualTo(reason);
    assertThat(call.status().getMessage()).contains(words);
    assertThat(new RawRender(channel).send(job(null, raw(8, 8), 1)).frames()).hasSize(1);
  }

  @Test
  void framesBeforeAViewThatFailsAreDelivered() {
    var job = job(model, raw(8, 8), 2).toBuilder().addViews(raw(8, 8).setVariant("none such"));
    var call = new RawRender(channel).file(model).send(job.build());
    assertThat(call.frames()).hasSize(2);
    assertThat(call.reason()).isEqualTo("INVALID_ARGUMENT");
  }

  @Test
  void messagesOutOfOrderAreRefused() {
    assertThat(new RawRender(channel).data(new byte[1]).reason()).isEqualTo("INVALID_ARGUMENT");
    assertThat(new RawRender(channel).halfClose().reason()).isEqualTo("INVALID_ARGUMENT");
    assertThat(new RawRender(channel).send(job(null, raw(8, 8), 0)).reason())
        .isEqualTo("INVALID_ARGUMENT");
  }

  @Test
  void concurrentRequestsLoadASceneOnce() {
    long misses = server.usage().scenes().misses();
    List<RawRender> calls =
        Stream.generate(() -> new RawRender(channel).send(job(model, raw(64, 64), 1)))
            .limit(6)
            .toList();
    calls.forEach(call -> assertThat(call.next().hasMissing()).isTrue());
    calls.forEach(call -> call.file(model));
    assertThat(calls.stream().map(RawRender::frames).distinct())
        .singleElement()
        .satisfies(frames -> assertThat(frames).hasSize(1));
    assertThat(server.usage().scenes().misses()).isEqualTo(misses + 1);
  }

  @Test
  void healthReflectionAndCapabilitiesAnswer() throws Exception {
    assertThat(
            HealthGrpc.newBlockingStub(channel)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);

    var reflection = ServerReflectionGrpc.newBlockingV2Stub(channel).serverReflectionInfo();
    reflection.write(
        ServerReflectionRequest.newBuilder()
            .setFileContainingSymbol("framewire.v1.RenderService")
            .build());
    assertThat(reflection.read().getFileDescriptorResponse().getFileDescriptorProtoCount())
        .isPositive();
    reflection.halfClose();

    var capabilities =
        RenderServiceGrpc.newBlockingStub(channel)
            .getCapabilities(GetCapabilitiesRequest.getDefaultInstance());
    assertThat(capabilities.getLimitsMap())
        .hasSize(Limit.values().length)
        .containsEntry("max-views", 10_000L);
    assertThat(capabilities.getDevices(0).getName()).isNotEmpty();
    assertThat(capabilities.getTextureFormatsList())
        .contains("RGBA8")
        .allSatisfy(name -> dev.framewire.v1.TextureFormat.valueOf("TEXTURE_FORMAT_" + name));
  }

  static Stream<Arguments> enums() {
    return Stream.of(
        Arguments.of(Reason.class, dev.framewire.v1.Reason.class),
        Arguments.of(Channel.class, dev.framewire.v1.Channel.class),
        Arguments.of(UpAxis.class, dev.framewire.v1.UpAxis.class),
        Arguments.of(OutputFormat.class, dev.framewire.v1.Format.class),
        Arguments.of(dev.framewire.server.scene.View.Quality.class, dev.framewire.v1.Quality.class),
        Arguments.of(
            dev.framewire.server.scene.View.ToneMapping.class, dev.framewire.v1.ToneMapping.class));
  }

  @ParameterizedTest
  @MethodSource("enums")
  void theEnginesEnumsAreInTheProtocolsOrder(Class<Enum<?>> own, Class<Enum<?>> protocol) {
    assertThat(protocol.getEnumConstants()).hasSize(own.getEnumConstants().length + 2);
    for (Enum<?> constant : own.getEnumConstants()) {
      Enum<?> twin = protocol.getEnumConstants()[constant.ordinal() + 1];
      assertThat(twin.name()).endsWith("_" + constant.name());
      assertThat(((ProtocolMessageEnum) twin).getNumber()).isEqualTo(Replies.number(constant));
    }
  }
}
