package dev.framewire.server.importer.usd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.importer.Upload;
import dev.framewire.server.render.scene.Model;
import dev.framewire.server.render.scene.RenderScene;
import dev.framewire.server.render.scene.SceneOverrides;
import dev.framewire.server.render.scene.ScenePose;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/** Small USD files, and where the renderer puts what they hold. */
final class Stages {
  static final String TRIANGLE =
      """
      int[] faceVertexCounts = [3]
      int[] faceVertexIndices = [0, 1, 2]
      point3f[] points = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
      uniform token subdivisionScheme = "none"
      """;

  private Stages() {}

  /** Single quotes are valid USD, and spare the tests their escapes. */
  static String layer(String body) {
    return "#usda 1.0\n" + body;
  }

  static Upload upload(String body) {
    return new Upload("root.usda", layer(body));
  }

  static String moved(double x) {
    return "double3 xformOp:translate = ("
        + x
        + ", 0, 0)\ntoken[] xformOpOrder = ['xformOp:translate']\n";
  }

  static byte[] resource(String name) {
    try (InputStream in = Stages.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The lowest x, y and z, then the highest. */
  static double[] bounds(Scene scene, Consumer<View.Builder> options) {
    ScenePose pose =
        RenderScene.of(Model.prepare(scene, new Cancellation()))
            .evaluate(View.DEFAULT.with(options), SceneOverrides.NONE);
    return new double[] {
      pose.min().x(), pose.min().y(), pose.min().z(), pose.max().x(), pose.max().y(), pose.max().z()
    };
  }

  static double[] bounds(Scene scene) {
    return bounds(scene, view -> {});
  }

  static double[] boundsAt(Scene scene, double seconds) {
    return bounds(scene, view -> view.time = seconds);
  }

  static void assertNear(double[] actual, double... expected) {
    assertThat(actual).containsExactly(expected, within(1e-3));
  }

  /** The size of a lone cube at the origin. */
  static double size(Upload upload) {
    return 2 * bounds(upload.loadOnDemand())[4];
  }
}
