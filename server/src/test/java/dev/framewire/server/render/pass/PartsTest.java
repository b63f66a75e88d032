package dev.framewire.server.render.pass;

import static dev.framewire.server.render.pass.Models.at;
import static dev.framewire.server.render.pass.Models.ball;
import static dev.framewire.server.render.pass.Models.cube;
import static dev.framewire.server.render.pass.Models.shape;
import static dev.framewire.server.render.pass.Models.unlit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.framewire.server.base.Channel;
import dev.framewire.server.base.Region;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.scene.Camera;
import dev.framewire.server.scene.Factor;
import dev.framewire.server.scene.Intrinsics;
import dev.framewire.server.scene.Material;
import dev.framewire.server.scene.Material.AlphaMode;
import dev.framewire.server.scene.Plane;
import dev.framewire.server.scene.Primitive;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Matrix4x3d;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The options for parts and data sets: colour, edges, sections, masks and linear light. */
class PartsTest {
  private static final Material WHITE = unlit(AlphaMode.OPAQUE);

  /** Cuts away what is nearer to {@link Views#FLAT}'s eye than z = 0.25. */
  private static final View CUT = Views.FLAT.with(view -> view.section = new Plane(0, 0, 2, -0.5));

  private static TestRenderer renderer;

  @BeforeAll
  static void start() {
    renderer = new TestRenderer(GlApi.GL);
  }

  @AfterAll
  static void stop() {
    renderer.close();
  }

  @Test
  void colorPaintsOnlyPartsWithNoMaterial() {
    Scene scene =
        new Models()
            .add(cube(), WHITE.asUnpainted(), at(-1, 0, 0, 0.5))
            .add(cube(), WHITE, at(1, 0, 0, 0.5))
            .scene();
    Pixels picture = renderer.draw(scene, Views.FLAT.with(view -> view.color = 0xC04020));
    assertThat(picture.rgba(24, 48)).containsExactly(0xC0, 0x40, 0x20, 255);
    assertThat(picture.rgba(72, 48)).containsExactly(255, 255, 255, 255);
  }

  @Test
  void theObjectChannelGivesAllNodesOfAModelOneNumber() {
    Scene scene =
        new Models()
            .add(cube(), WHITE, at(-1, 0, 0, 0.5))
            .add(cube(), WHITE, at(1, 0, 0, 0.5))
            .scene();
    assertThat(renderer.draw(scene, Views.FLAT.withChannel(Channel.OBJECT)).values())
        .containsOnly(0, 1);
    assertThat(renderer.draw(scene, Views.FLAT.withChannel(Channel.ID)).values())
        .containsOnly(0, 1, 2);
  }

  @ParameterizedTest
  @EnumSource(View.Quality.class)
  void linearColourIsExposedButNotToneMapped(View.Quality quality) {
    Scene scene =
        new Models()
            .add(cube(), unlit(AlphaMode.OPAQUE, Factor.BASE_COLOR, 4000, 0.5, 0.001, 1))
            .scene();
    Pixels picture =
        renderer.draw(
            scene,
            Views.FLAT
                .withSize(24, 24)
                .withQuality(quality)
                .with(
                    view -> {
                      view.linear = true;
                      view.exposure = 2;
                      view.toneMapping = View.ToneMapping.ACES;
                    }));
    double[] expected = {8000, 1, 0.002, 1};
    for (int i = 0; i < 4; i++) {
      assertThat(picture.linear(12, 12)[i] / expected[i]).isCloseTo(1, within(0.01));
    }
    assertThat(picture.linear(1, 1)).containsOnly(0);
  }

  @Test
  void edgesMarkOutlinesStepsAndCreasesButNotCurvesOrDiagonals() {
    View edges = Views.FLAT.with(view -> view.edges = true);
    Pixels step =
        renderer.draw(
            new Models().add(joined(box(0, 1, false), box(1, 0.5f, false)), WHITE).scene(), edges);
    assertThat(darkRuns(step, 44)).containsExactly(24, 36, 60, 72);
    assertThat(darkRuns(renderer.draw(new Models().add(ball(), WHITE).scene(), edges), 48))
        .containsExactly(24, 72);

    Pixels corner =
        renderer.draw(
            new Models().add(cube(), WHITE).scene(), edges.withCamera(View.DEFAULT.camera()));
    assertThat(darkRuns(corner, 55)).hasSize(3);
    assertThat(
            Arrays.stream(corner.values()).filter(pixel -> pixel >>> 24 == 255).distinct().count())
        .isGreaterThan(12);
  }

  @Test
  void aSectionCapsASolidInEveryChannel() {
    Scene scene = new Models().add(ball(), WHITE).scene();
    Pixels depth = renderer.draw(scene, CUT.withChannel(Channel.DEPTH));
    Pixels normals = renderer.draw(scene, CUT.withChannel(Channel.NORMAL));
    Pixels ids = renderer.draw(scene, CUT.withChannel(Channel.ID));
    Pixels color = renderer.draw(scene, CUT);
    for (int y = 33; y < 63; y++) {
      for (int x = 33; x < 63; x++) {
        assertThat(Float.intBitsToFloat(depth.at(x, y))).isCloseTo(1.75f, within(1e-5f));
        assertThat(normals.rgba(x, y).get(2)).isEqualTo(255);
        assertThat(ids.at(x, y)).isEqualTo(1);
        assertThat(color.at(x, y)).isEqualTo(color.at(48, 48));
      }
    }
    assertThat(color.centre().get(3)).isEqualTo(255);
  }

  @Test
  void aCapLeavesCavitiesAndOpenShellsOpen() {
    View depths = CUT.withChannel(Channel.DEPTH);
    Pixels hollow =
        renderer.draw(
            new Models().add(joined(box(0, 1, false), box(0, 0.5f, true)), WHITE).scene(), depths);
    assertThat(Float.intBitsToFloat(hollow.at(30, 48))).isCloseTo(1.75f, within(1e-5f));
    assertThat(Float.intBitsToFloat(hollow.at(48, 48))).isCloseTo(2.5f, within(1e-5f));

    float[] closed = box(0, 1, false);
    float[] bottomless = Arrays.copyOfRange(closed, 18, closed.length);
    assertThat(
            renderer.draw(new Models().add(joined(bottomless), WHITE).scene(), depths).at(48, 48))
        .isZero();
  }

  @Test
  void theSmallerOfTwoOverlappingSolidsKeepsItsCap() {
    Scene scene = new Models().add(cube(), WHITE, at(0, 0, 0, 0.5)).add(cube(), WHITE).scene();
    Pixels ids =
        renderer.draw(
            scene,
            Views.SMALL
                .withChannel(Channel.ID)
                .with(view -> view.section = new Plane(0.3, 0.2, 1, 0)));
    assertThat(ids.part(new Region(42, 42, 10, 10)).values()).containsOnly(1);
  }

  @Test
  void whatIsCutAwayCastsNoShadow() {
    Scene scene = new Models().add(cube(), WHITE).scene();
    View view = Views.SMALL.with(each -> each.shadow = true);
    assertThat(renderer.draw(scene, view).covered().width()).isPositive();
    assertThat(
            renderer.draw(scene, view.with(each -> each.section = new Plane(0, 1, 0, 5))).values())
        .containsOnly(0);
  }

  @Test
  void channelsAndTilesAgreeThroughARolledOffAxisCamera() {
    Scene scene =
        new Models()
            .add(ball(), Models.opaque())
            .add(cube(), unlit(AlphaMode.BLEND, Factor.BASE_COLOR, 0, 1, 0, 0.5), at(1, 0, 0, 0.6))
            .scene();
    var pose = new Matrix4x3d().translation(0.5, 0.3, 5).rotateX(Math.PI).rotateZ(0.4);
    var camera =
        new Camera(
            0,
            90,
            null,
            null,
            30,
            false,
            false,
            "",
            pose,
            new Intrinsics(140, 90, 60.3, 39.1),
            Camera.Fit.SUBJECT,
            false,
            false);
    View view = CUT.withCamera(camera);
    Pixels color = renderer.draw(scene, view);
    Pixels depth = renderer.draw(scene, view.withChannel(Channel.DEPTH));
    assertThat(depth.covered().width()).isGreaterThan(55);
    for (Channel channel : List.of(Channel.NORMAL, Channel.ID, Channel.OBJECT)) {
      int[] other = renderer.draw(scene, view.withChannel(channel)).values();
      assertThat(
              IntStream.range(0, other.length)
                  .filter(i -> (other[i] == 0) != (depth.values()[i] == 0)))
          .isEmpty();
    }
    for (int i = 0; i < depth.values().length; i++) {
      assertThat(color.values()[i] >>> 24)
          .isBetween(depth.values()[i] == 0 ? 0 : 30, depth.values()[i] == 0 ? 200 : 255);
    }

    FramePlan plan = renderer.plan(scene, view.with(each -> each.edges = true));
    Pixels whole = renderer.draw(plan);
    // The flat cap has no line on it, as it would if rays were worked out wrongly.
    assertThat(whole.part(new Region(40, 38, 8, 8)).values())
        .isEqualTo(color.part(new Region(40, 38, 8, 8)).values());
    for (Region tile : List.of(new Region(0, 0, 51, 43), new Region(51, 33, 45, 40))) {
      assertThat(renderer.draw(plan, tile).differing(whole.part(tile), 3)).isLessThan(0.004);
    }
  }

  @Test
  void draftEdgesAreSoft() {
    Pixels picture =
        renderer.draw(
            new Models().add(ball(), WHITE).scene(), Views.FLAT.withQuality(View.Quality.DRAFT));
    assertThat(
            Arrays.stream(picture.values())
                .filter(pixel -> pixel >>> 24 > 20 && pixel >>> 24 < 235)
                .count())
        .isGreaterThan(80);
    assertThat(Arrays.stream(picture.values()).mapToDouble(pixel -> (pixel >>> 24) / 255.0).sum())
        .isCloseTo(Math.PI * 24 * 24, within(30.0));
  }

  @Test
  void onlyAMovingDraftIsSmoothedInsideItsOutline() {
    Scene scene =
        new Models()
            .add(ball(), WHITE)
            .add(cube(), unlit(AlphaMode.OPAQUE, Factor.BASE_COLOR, 0, 0, 0, 1), at(0, 0, -5, 3))
            .scene();
    View draft = Views.FLAT.withQuality(View.Quality.DRAFT);
    assumeTrue(renderer.plan(scene, draft).samples() == 1, "a GPU multisamples every draft");
    assertThat(renderer.draw(scene, draft).values()).containsOnly(0xFF000000, 0xFFFFFFFF);
    assertThat(
            Arrays.stream(renderer.draw(scene, draft.with(view -> view.motion = true)).values())
                .distinct()
                .count())
        .isGreaterThan(5);
  }

  /** Where the lines are along a row, to the nearest border between pixels. */
  private static List<Integer> darkRuns(Pixels picture, int y) {
    List<Integer> runs = new ArrayList<>();
    double ink = 0;
    double moment = 0;
    for (int x = 0; x < picture.width(); x++) {
      double dark = (255 - picture.rgba(x, y).get(1)) * picture.rgba(x, y).get(3) / 255.0;
      ink += dark;
      moment += dark * (x + 0.5);
      if (dark < 4 && ink > 100) {
        runs.add((int) Math.round(moment / ink));
        ink = 0;
        moment = 0;
      }
    }
    return runs;
  }

  /** The corners of a cube's triangles, with its face at the least z first. */
  private static float[] box(float z, float half, boolean inward) {
    int[] indices = cube().indices();
    float[] corners = new float[3 * indices.length];
    for (int i = 0; i < corners.length; i++) {
      int vertex = indices[inward ? indices.length - 1 - i / 3 : i / 3];
      corners[i] = half * cube().positions()[3 * vertex + i % 3] + (i % 3 == 2 ? z : 0);
    }
    return corners;
  }

  private static Primitive joined(float[]... parts) {
    var all = FloatBuffer.allocate(Arrays.stream(parts).mapToInt(part -> part.length).sum());
    Arrays.stream(parts).forEach(all::put);
    return shape(Primitive.Mode.TRIANGLES, all.array(), null, List.of(), null);
  }
}
