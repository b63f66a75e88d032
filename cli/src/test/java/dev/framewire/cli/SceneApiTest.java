package dev.framewire.cli;

import static dev.framewire.cli.Quads.assertShows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.framewire.client.Camera;
import dev.framewire.client.Channel;
import dev.framewire.client.Delivery;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.FramewireException;
import dev.framewire.client.Hit;
import dev.framewire.client.Intrinsics;
import dev.framewire.client.Light;
import dev.framewire.client.MaterialOverride;
import dev.framewire.client.ObjectChange;
import dev.framewire.client.RenderStream;
import dev.framewire.client.Scene;
import dev.framewire.client.SceneInfo;
import dev.framewire.client.SceneObject;
import dev.framewire.client.StreamFrame;
import dev.framewire.client.StreamOptions;
import dev.framewire.client.Transform;
import dev.framewire.client.View;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.ServerOptions;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scenes built in code, posed cameras and streams of objects, against a real server. */
class SceneApiTest {
  /** Squares at x = -3, 0 and 3 fill the pixels 10, 22 and 34 of the middle row. */
  private static final View ROW =
      Quads.VIEW
          .withSize(45, 9)
          .withCamera(
              Camera.ofPose(1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 10, 0, 0, 0, 1)
                  .withIntrinsics(new Intrinsics(40, 40, 22, 4)));

  private static FramewireServer server;
  private static FramewireClient client;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = FramewireServer.start(ServerOptions.standalone()).awaitReady();
    client = FramewireClient.connect("127.0.0.1:" + server.port());
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void modelsWithTheSameFileNamesKeepTheirOwnFiles() throws IOException {
    Scene red = model(client, 0xC00000);
    Scene scene =
        client
            .emptyScene()
            .withObjects(
                List.of(at("a", red, -3), at("b", model(client, 0x00C000), 0), at("c", red, 3)));

    assertThat(row(scene.render(ROW).toImage())).containsExactly(0xC00000, 0x00C000, 0xC00000);
    SceneInfo info = scene.inspect();
    assertThat(info.objects())
        .extracting(SceneInfo.ObjectInfo::name)
        .containsExactly("a", "b", "c");
    assertThat(info.nodeParents()).hasSameSizeAs(info.nodes()).contains(-1);
    assertThat(info.materials()).as("each distinct model's").hasSize(2);
    assertThat(info)
        .isEqualTo(scene.inspect())
        .hasSameHashCodeAs(scene.inspect())
        .isNotEqualTo(red.inspect());
    ByteBuffer mask = scene.render(ROW.withChannel(Channel.OBJECT).withFormat(Format.RAW)).bytes();
    assertThat(IntStream.of(10, 22, 34).map(x -> mask.getInt(4 * (4 * 45 + x))))
        .containsExactly(1, 2, 3);
  }

  @Test
  void eachViewMovesHidesAndRestylesObjectsWithNoNewUpload() throws IOException {
    Scene red = model(client, 0xC00000);
    Scene scene = client.emptyScene().withObject(at("a", red, -3)).withObject(at("b", red, 0));
    scene.inspect();
    var rows = new ArrayList<List<Integer>>();
    var sent = new ArrayList<Long>();
    byte[] blue = Quads.png(0x0000C0, 0);

    scene
        .withProgress(progress -> sent.add(progress.bytesSent()))
        .render(
            List.of(
                ROW.withObjects(
                    ObjectChange.of("a").withTransform(Transform.at(3, 0, 0)),
                    ObjectChange.of("b").withVisible(false)),
                ROW.withObjects(
                    ObjectChange.of("1").withMaterial("*", MaterialOverride.color(0x00C000))),
                ROW.withObjects(
                    ObjectChange.of("a")
                        .withMaterial("paint", MaterialOverride.NONE.withTexture(blue))),
                ROW),
            frame -> rows.add(row(frame.toImage())));

    assertThat(rows)
        .containsExactly(
            List.of(0, 0, 0xC00000),
            List.of(0xC00000, 0x00C000, 0),
            List.of(0x0000C0, 0xC00000, 0),
            List.of(0xC00000, 0xC00000, 0));
    assertThat(sent).last().isEqualTo((long) blue.length);
  }

  @Test
  void aBadModelIsBlamedOnItsObject() {
    Scene scene =
        client
            .emptyScene()
            .withObject(SceneObject.of("lamp", client.open("a.glb", Map.of("a.glb", new byte[9]))));

    assertThatThrownBy(() -> scene.render(ROW))
        .isInstanceOf(FramewireException.InvalidInput.class)
        .hasMessageContaining("\"lamp\"");
    assertThatThrownBy(() -> SceneObject.of("room", scene))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aLightShinesOnAPlainModel() {
    byte[] triangle = "v -1 -1 0\nv 1 -1 0\nv 0 2 0\nf 1 2 3\n".getBytes(UTF_8);
    Scene dark = client.upload("a.obj", triangle);
    View view = Quads.VIEW.withEnvironmentIntensity(0);

    assertShows(dark.render(view).toImage(), 0);
    int lit =
        dark.withLight(Light.directional(0, 0, -1).withColor(0x00FF00).withIntensity(3))
            .render(view)
            .toImage()
            .getRGB(16, 12);
    assertThat(lit & 0xFF00FF).isZero();
    assertThat(lit >> 8 & 255).isGreaterThan(100);
  }

  @Test
  void aFramesPoseAndIntrinsicsGiveItsPictureAgain() throws IOException {
    Scene scene = model(client, 0x808080);
    Frame fitted = scene.render(View.of(40, 30));
    Camera again = Camera.ofPose(fitted.pose()).withIntrinsics(fitted.intrinsics().orElseThrow());

    assertThat(scene.render(View.of(40, 30).withCamera(again)).bytes()).isEqualTo(fitted.bytes());
    assertThat(
            scene
                .render(View.of(4, 3).withCamera(Camera.view("iso").withOrthographic(true)))
                .intrinsics())
        .isEmpty();
  }

  @Test
  void aStreamRestoresItsObjectsAndLightsOnANewServer() throws IOException {
    FramewireServer first = FramewireServer.start(ServerOptions.standalone());
    int port = first.port();
    var shown = new AtomicReference<StreamFrame>();
    try (var own = FramewireClient.connect("127.0.0.1:" + port)) {
      Scene red = model(own, 0xC00000);
      Scene lit = own.upload("a.obj", "v -1 -1 0\nv 1 -1 0\nv 0 2 0\nf 1 2 3\n".getBytes(UTF_8));
      RenderStream stream =
          own.emptyScene()
              .withObjects(List.of(at("gone", red, 0), at("", red, 9), at("veiled", red, 0)))
              .openStream(StreamOptions.of(ROW).withDelivery(Delivery.EVERY_FRAME), shown::set);
      stream.addObject(at("brief", red, 0));
      stream.addObject(at("green", model(own, 0x00C000), 9));
      stream.addObject(at("lit", lit, 0));
      stream.setNodeVisible(Integer.toString(stream.info().objects().get(2).firstNode()), false);
      stream.changeObject(
          ObjectChange.of("1")
              .withTransform(Transform.at(5, 0, 0))
              .withMaterial("*", MaterialOverride.NONE.withTexture(Quads.png(0x0000C0, 100_000))));
      stream.removeObject("0");
      stream.removeObject("brief");
      stream.changeObject(ObjectChange.of("0").withTransform(Transform.at(-3, 0, 0)));
      stream.setLight(Light.directional(0, 0, -1).withName("key").withColor(0x00FF00));
      stream.setLight(Light.directional(0, 0, -1).withName("fill").withColor(0x0000FF));
      stream.setLight(Light.directional(0, 0, -1).withName("key").withColor(0xFF0000));
      stream.removeLight("fill");
      stream.setView(
          ROW.withEnvironmentIntensity(0)
              .withObjects(ObjectChange.of("green").withTransform(Transform.at(3, 0, 0))));
      stream.draw();
      stream.sync();
      ByteBuffer before = shown.get().bytes();
      List<Integer> colours = row(shown.get().toImage());
      assertThat(colours).startsWith(0x0000C0).endsWith(0x00C000);
      assertThat(colours.get(1))
          .isNotZero()
          .isNotEqualTo(0xC00000)
          .matches(rgb -> (rgb & 0xFFFF) == 0);

      first.close();
      try (var second = FramewireServer.start(ServerOptions.standalone().ports(port, 0));
          stream) {
        stream.draw();
        Hit hit = stream.pick(34, 4).join().orElseThrow();
        stream.sync();

        assertThat(shown.get().index()).isOne();
        assertThat(shown.get().bytes()).isEqualTo(before);
        assertThat(stream.objects()).containsExactly("", "veiled", "green", "lit");
        assertThat(hit.object()).hasValue(2);
      }
    }
  }

  private Scene model(FramewireClient on, int rgb) throws IOException {
    Quads.write(folder.resolve(rgb + "/skin.png"), Quads.png(rgb, 100_000));
    return on.open(Quads.write(folder.resolve(rgb + "/quad.gltf"), Quads.textured("skin.png")));
  }

  private static SceneObject at(String name, Scene model, double x) {
    return SceneObject.of(name, model).withTransform(Transform.at(x, 0, 0));
  }

  /** The three colours, rounded to four levels. */
  private static List<Integer> row(BufferedImage picture) {
    return IntStream.of(10, 22, 34)
        .mapToObj(x -> (picture.getRGB(x, 4) + 0x020202) & 0xFCFCFC)
        .toList();
  }
}
