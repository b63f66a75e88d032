package dev.framewire.bench;

import dev.framewire.client.Camera;
import dev.framewire.client.Channel;
import dev.framewire.client.Format;
import dev.framewire.client.Frame;
import dev.framewire.client.FramewireClient;
import dev.framewire.client.Intrinsics;
import dev.framewire.client.ObjectChange;
import dev.framewire.client.Scene;
import dev.framewire.client.SceneInfo;
import dev.framewire.client.SceneObject;
import dev.framewire.client.Transform;
import dev.framewire.client.View;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.joml.Matrix4d;
import org.joml.Vector3d;

/** 200 views of ten models that all move each time, as colour, depth and mask, against pyrender. */
final class Dataset implements Benchmark {
  private static final int OBJECTS = 10;
  private static final int VIEWS = 200;
  private static final int WIDTH = 640;
  private static final int HEIGHT = 480;
  private static final int WARM_UPS = 1;
  private static final int ROUNDS = 1;
  private static final double[] POSE = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 5, 0, 0, 0, 1};
  private static final Intrinsics PINHOLE = new Intrinsics(600, 600, 319.5, 239.5);
  private static final List<Channel> CHANNELS =
      List.of(Channel.COLOR, Channel.DEPTH, Channel.OBJECT);

  @Override
  public Result run(Site site) throws Exception {
    List<Path> models = site.thumbnailModels().subList(0, OBJECTS);
    List<List<double[]>> matrices = new ArrayList<>();
    List<Frame> first = new ArrayList<>();
    double ours;
    try (var server = new ServerProcess(site);
        FramewireClient client = server.connect()) {
      List<Scene> parts = models.stream().map(client::upload).toList();
      List<SceneInfo> infos = parts.stream().map(Scene::inspect).toList();
      var random = new Random(1);
      List<View> views = new ArrayList<>();
      for (int i = 0; i < VIEWS; i++) {
        matrices.add(infos.stream().map(info -> placed(info, random)).toList());
        views.addAll(channels(matrices.get(i)));
      }
      Scene scene =
          client
              .emptyScene()
              .withObjects(parts.stream().map(part -> SceneObject.of("", part)).toList());
      ours =
          VIEWS
              / Measure.medianSeconds(
                  WARM_UPS,
                  ROUNDS,
                  () -> {
                    first.clear();
                    scene.render(
                        views,
                        frame -> {
                          if (frame.index() < CHANNELS.size()) {
                            first.add(frame);
                          } else {
                            frame.release();
                          }
                        });
                  });
      Pictures.checkShowsModel("the first view", first.get(0));
      site.note("framewire: %.2f views a second", ours);
      site.note(
          "10,000 moving objects take %.1f times as long as 1,000",
          crowdSeconds(client, 10_000) / crowdSeconds(client, 1000));
    }
    Path picture = site.scratch().resolve("pyrender.png");
    List<Map<String, Object>> jobs = new ArrayList<>();
    for (List<double[]> view : matrices) {
      jobs.add(
          new HashMap<>(
              Map.of(
                  "models",
                  models.stream().map(Path::toString).toList(),
                  "matrices",
                  view,
                  "pose",
                  POSE,
                  "width",
                  WIDTH,
                  "height",
                  HEIGHT,
                  "intrinsics",
                  List.of(PINHOLE.fx(), PINHOLE.fy(), PINHOLE.cx(), PINHOLE.cy()))));
    }
    jobs.get(0).put("output", picture.toString());
    double theirs = site.fastestPeer(List.of("pyrender"), WARM_UPS, ROUNDS, round -> jobs);
    if (theirs > 0) {
      checkMasksAgree(first.get(2), ImageIO.read(Path.of(picture + ".mask.png").toFile()));
    }
    return new Result(ours, "views/s", theirs);
  }

  /**
   * The model with a diagonal of 1.4, turned at random, somewhere in view. The rows of its matrix.
   */
  private static double[] placed(SceneInfo info, Random random) {
    var min = new Vector3d(info.boundsMin().x(), info.boundsMin().y(), info.boundsMin().z());
    var max = new Vector3d(info.boundsMax().x(), info.boundsMax().y(), info.boundsMax().z());
    return new Matrix4d()
        .translation(
            random.nextDouble(-1.8, 1.8), random.nextDouble(-1.3, 1.3), random.nextDouble(-1, 1))
        .rotateXYZ(random.nextDouble(7), random.nextDouble(7), random.nextDouble(7))
        .scale(1.4 / min.distance(max))
        .translate(min.add(max).mul(-0.5))
        .transpose()
        .get(new double[16]);
  }

  private static List<View> channels(List<double[]> matrices) {
    View view =
        View.of(WIDTH, HEIGHT)
            .withFormat(Format.RAW)
            .withCamera(Camera.ofPose(POSE).withIntrinsics(PINHOLE))
            .withObjects(
                IntStream.range(0, matrices.size())
                    .mapToObj(
                        i ->
                            ObjectChange.of(Integer.toString(i))
                                .withTransform(Transform.ofMatrix(matrices.get(i))))
                    .toList());
    return CHANNELS.stream().map(view::withChannel).toList();
  }

  /** One view of many copies of a small model, each moved by the view. */
  private static double crowdSeconds(FramewireClient client, int count) throws Exception {
    Scene patch = client.upload("patch.glb", Terrain.glb(1, 50, 0, 1));
    Scene crowd =
        client.emptyScene().withObjects(Collections.nCopies(count, SceneObject.of("", patch)));
    var random = new Random(1);
    return Measure.medianSeconds(
        10,
        9,
        () -> {
          List<double[]> matrices =
              Stream.generate(
                      () ->
                          new Matrix4d()
                              .translation(
                                  random.nextDouble(-2, 2), random.nextDouble(-1.5, 1.5), 0)
                              .rotateX(1)
                              .scale(0.05)
                              .transpose()
                              .get(new double[16]))
                  .limit(count)
                  .toList();
          crowd.render(channels(matrices), Frame::release);
        });
  }

  /**
   * Shows that both have drawn the same objects at the same places. pyrender blends a mask's edges.
   */
  private static void checkMasksAgree(Frame ours, BufferedImage theirs) {
    ByteBuffer labels = ours.bytes().order(ByteOrder.LITTLE_ENDIAN);
    int covered = 0;
    int alike = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
      int other = theirs.getRGB(i % WIDTH, i / WIDTH) >> 16 & 255;
      covered += other > 0 || labels.getInt(4 * i) > 0 ? 1 : 0;
      alike += other > 0 && other == labels.getInt(4 * i) ? 1 : 0;
    }
    Spoiled.unless(
        alike > 0.85 * covered, "the masks agree in only " + alike + " of " + covered + " pixels");
  }
}
