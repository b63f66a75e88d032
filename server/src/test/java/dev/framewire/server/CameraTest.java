package dev.framewire.server;

import static dev.framewire.server.SceneRig.assertAlike;
import static dev.framewire.server.SceneRig.view;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.SceneRig.Frame;
import dev.framewire.v1.Camera;
import dev.framewire.v1.Channel;
import dev.framewire.v1.SceneObject;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.Transform;
import dev.framewire.v1.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.joml.Intersectiond;
import org.joml.Matrix4d;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Poses and intrinsics, and what a fit frames. */
class CameraTest {
  private static SceneRig rig;

  @BeforeAll
  static void start() {
    rig = new SceneRig();
  }

  @AfterAll
  static void stop() throws Exception {
    rig.server.awaitIdle();
    rig.close();
  }

  @Test
  void depthAndMasksAgreeWithARayCast() {
    var random = new Random(15);
    SceneSource.Builder scene = SceneSource.newBuilder().addModels(rig.cube());
    List<Matrix4d> boxes = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      Matrix4d box =
          new Matrix4d()
              .translation(
                  random.nextDouble(-2, 2), random.nextDouble(-2, 2), random.nextDouble(-2, 2))
              .rotateXYZ(random.nextDouble(6), random.nextDouble(6), random.nextDouble(6))
              .scale(random.nextDouble(0.3, 0.9), 0.5, i == 3 ? -0.7 : 0.7);
      boxes.add(box);
      scene.addObjects(
          SceneObject.newBuilder().setTransform(Transform.newBuilder().addAllMatrix(rows(box))));
    }
    Matrix4d pose = new Matrix4d().rotateXYZ(2.7, 0.4, 0.6).translate(0.3, -0.2, -9);
    double fx = 520;
    double fy = 455;
    double cx = 281.3;
    double cy = 262.8;
    View.Builder view =
        view(640, 480)
            .setCamera(
                Camera.newBuilder()
                    .addAllPose(rows(pose))
                    .addAllIntrinsics(List.of(fx, fy, cx, cy)));
    List<Frame> frames =
        rig.render(
            scene.build(),
            List.of(
                view.setChannel(Channel.CHANNEL_OBJECT).build(),
                view.setChannel(Channel.CHANNEL_DEPTH).build()));

    List<Matrix4d> toBoxes =
        boxes.stream().map(box -> new Matrix4d(box).invert().mul(pose)).toList();
    int covered = 0;
    int wrongMask = 0;
    int wrongDepth = 0;
    var range = new Vector2d();
    for (int y = 0; y < 480; y++) {
      for (int x = 0; x < 640; x++) {
        int object = 0;
        double depth = Double.POSITIVE_INFINITY;
        for (int i = 0; i < toBoxes.size(); i++) {
          Vector3d from = toBoxes.get(i).getTranslation(new Vector3d());
          Vector3d along =
              toBoxes.get(i).transformDirection(new Vector3d((x - cx) / fx, (y - cy) / fy, 1));
          if (Intersectiond.intersectRayAab(from, along, new Vector3d(-1), new Vector3d(1), range)
              && range.x < depth) {
            depth = range.x;
            object = i + 1;
          }
        }
        covered += object > 0 ? 1 : 0;
        if (frames.get(0).at(x, y) != object) {
          wrongMask++;
        } else if (object > 0
            && Math.abs(Float.intBitsToFloat(frames.get(1).at(x, y)) / depth - 1) > 1e-4) {
          wrongDepth++;
        }
      }
    }
    assertThat(covered).isGreaterThan(30_000);
    assertThat(wrongMask).isLessThan((int) (0.0005 * covered));
    assertThat(wrongDepth).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"orbit 40,60", "intrinsics 90,70,20,35", "camera 0"})
  void theReportedPoseAndIntrinsicsGiveTheSamePicture(String option) {
    String model =
        new String(TestModels.poster(TestModels.noise(4, 4, 1)), UTF_8)
            .replaceAll(
                "\"type\": \"orthographic\",\\s*\"orthographic\": \\{[^}]*}",
                "\"type\": \"perspective\", \"perspective\": {\"yfov\": 0.6, \"znear\": 0.1}");
    SceneSource scene = rig.source("poster.gltf", model);
    Frame first = rig.render(scene, view(64, 48, option.split(" ")).setSkybox(true));
    Camera reported =
        Camera.newBuilder()
            .addAllPose(first.start().getPoseList())
            .addAllIntrinsics(first.start().getIntrinsicsList())
            .build();
    assertThat(first.start().getCamera().hasTheta()).isEqualTo(!option.startsWith("camera"));
    assertAlike(rig.render(scene, view(64, 48).setSkybox(true).setCamera(reported)), first);
    assertAlike(
        rig.render(scene, view(64, 48).setSkybox(true).setCamera(first.start().getCamera())),
        first);
  }

  @Test
  void aShiftedPrincipalPointShowsAPartOfTheSamePicture() {
    String pose = "0.8,0,-0.6,4, 0,-1,0,0.5, -0.6,0,-0.8,6, 0,0,0,1";
    Frame whole =
        rig.render(
            rig.cube(),
            view(96, 64, "pose", pose, "intrinsics", "120,100,47.5,31.5", "skybox", ""));
    Frame part =
        rig.render(
            rig.cube(),
            view(96, 64, "pose", pose, "intrinsics", "120,100,27.5,21.5", "skybox", ""));
    for (int y = 2; y < 52; y++) {
      for (int x = 2; x < 74; x++) {
        assertThat(part.at(x, y) >> 8 & 255)
            .isCloseTo(whole.at(x + 20, y + 10) >> 8 & 255, within(12));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pose | 1,0,0,0, 0,1,0,0, 0,0,1,0, 1,2,3,1 | may be transposed",
        "pose | 1,0,0,0, 1,0,0,0, 0,0,1,0, 0,0,0,1 | a singular matrix",
        "pose | 2,0,0,0, 0,2,0,0, 0,0,2,0, 0,0,0,1 | a rotation and a translation",
        "pose | 1,0,0,0, 0,1,0,0, 0,0,-1,0, 0,0,0,1 | a rotation and a translation",
        "intrinsics | 0,100,3,3 | FX and FY above 0",
        "section | 0,0,0,1 | not all 0"
      })
  void aBadCameraIsRefusedWithItsCause(String name, String value, String cause) {
    assertThat(rig.refusal(rig.cube(), view(8, 8, name, value)))
        .startsWith("INVALID_ARGUMENT " + name)
        .contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v 500 0 0;v 500.01 0 0;v 500 0.01 0;f 9 10 11",
        "v -3e6 -3e6 -6e6;v -3e6 -3e6 -6e6;f 9 10 9",
        "v 90 90 90;f 1 9 9",
        "o apart;v 0 -700 0;p 9"
      })
  void strayGeometryIsNotFramed(String stray) {
    SceneSource scene =
        rig.source(
            "a.obj", SceneRig.CUBE + stray.replace(';', '\n') + "\n", "cube.mtl", SceneRig.GREEN);
    Frame clean = rig.render(rig.cube(), view(64, 64, "channel", "object"));
    Frame fitted = rig.render(scene, view(64, 64, "channel", "object"));
    assertThat(fitted.coverage()).isCloseTo(clean.coverage(), within(0.01));
    assertThat(
            rig.render(
                    scene, view(64, 64, "channel", "object").setCamera(fitted.start().getCamera()))
                .coverage())
        .isEqualTo(fitted.coverage());
    Frame all = rig.render(scene, view(64, 64, "channel", "object", "fit", "all"));
    // An importer may have dropped an empty triangle already.
    assertThat(fitted.warnings().contains("STRAY_GEOMETRY")).isEqualTo(all.coverage() < 0.05);
    assertThat(all.warnings()).doesNotContain("STRAY_GEOMETRY");
  }

  @Test
  void theOutliersOfACloudAreNotFramed() {
    var random = new Random(1);
    var text =
        new StringBuilder(
            "ply\nformat ascii 1.0\nelement vertex 5005\nproperty float x\nproperty float y\nproperty float z\nend_header\n");
    for (int i = 0; i < 5005; i++) {
      Vector3d point =
          new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
              .normalize(i % 1001 == 7 ? 400 : 1);
      text.append(point.x + " " + point.y + " " + point.z + "\n");
    }
    Frame frame = rig.render(rig.source("cloud.ply", text.toString()), view(64, 64));
    assertThat(frame.warnings()).contains("STRAY_GEOMETRY");
    assertThat(frame.start().getCamera().getRadius()).isBetween(3.5, 5.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v 30 0 0;v 30.4 0 0;v 30 0.4 0;f 9 10 11",
        "v 1 1 1.001;v 1 20 1;f 7 9 10",
        "v 0 30 0;l 7 9"
      })
  void aSmallPartAWireOrALineStaysInThePicture(String part) {
    Frame frame =
        rig.render(
            rig.source(
                "a.obj",
                SceneRig.CUBE + part.replace(';', '\n') + "\n",
                "cube.mtl",
                SceneRig.GREEN),
            view(64, 64));
    assertThat(frame.warnings()).doesNotContain("STRAY_GEOMETRY");
    assertThat(frame.start().getCamera().getRadius()).isGreaterThan(30);
  }

  @Test
  void aSteadyFitHoldsTheWholeAnimation() {
    ByteBuffer keys = ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
    keys.asFloatBuffer().put(new float[] {0, 1, 0, 0, 0, 10, 0, 0});
    String slide =
        new String(TestModels.poster(TestModels.noise(4, 4, 1)), UTF_8)
            .replace(
                "\"VEC2\"}]",
                "\"VEC2\"}, {'bufferView': 1, 'componentType': 5126, 'count': 2, 'type': 'SCALAR'}, {'bufferView': 1, 'byteOffset': 8, 'componentType': 5126, 'count': 2, 'type': 'VEC3'}]")
            .replace("20}],", "20}, {'buffer': 1, 'byteLength': 32}],")
            .replace(
                "\"}]}\n",
                "\"}, {'byteLength': 32, 'uri': 'keys.bin'}], 'animations': [{'samplers': [{'input': 2, 'output': 3}], 'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'translation'}}]}]}")
            .replace('\'', '"');
    List<Frame> frames =
        rig.render(
            rig.source("slide.gltf", slide, "keys.bin", keys.array()),
            List.of(
                view(60, 20, "view", "front", "steady", "", "time", "0").build(),
                view(60, 20, "view", "front", "steady", "", "time", "1").build()));
    assertThat(frames.get(1).start().getCamera()).isEqualTo(frames.get(0).start().getCamera());
    assertThat(frames.get(0).start().getCamera().getTarget().getX()).isCloseTo(5, within(1e-6));
    assertThat(frames.get(1).coverage())
        .isPositive()
        .isCloseTo(frames.get(0).coverage(), within(0.02));
  }

  @Test
  void theDefaultViewTurnsAwayFromARodButAChosenOneDoesNot() {
    SceneSource rod = rig.source("rod.obj", "v 0 0 0\nv 47 34 81\nl 1 2\n");
    assertThat(rig.render(rod, view(32, 32)).start().getCamera().getTheta()).isEqualTo(90);
    assertThat(rig.render(rod, view(32, 32, "orbit", "30,70")).start().getCamera().getTheta())
        .isEqualTo(30);
    assertThat(rig.render(rig.cube(), view(32, 32)).start().getCamera().getTheta()).isEqualTo(30);
  }

  @Test
  void aRodThatPointsAtTheEyeFillsThePicture() {
    SceneSource rod =
        SceneSource.newBuilder()
            .addModels(rig.cube())
            .addObjects(
                SceneObject.newBuilder()
                    .setTransform(Transform.newBuilder().addAllScale(List.of(1.0, 1.0, 2000.0))))
            .build();
    assertThat(rig.render(rod, view(64, 64, "view", "front")).coverage()).isGreaterThan(0.7);
  }

  private static List<Double> rows(Matrix4d matrix) {
    return Arrays.stream(new Matrix4d(matrix).transpose().get(new double[16])).boxed().toList();
  }
}
