package dev.framewire.server.render.pass;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.server.base.Channel;
import dev.framewire.server.gl.Features;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.render.device.Shader;
import dev.framewire.server.scene.Plane;
import dev.framewire.server.scene.Scene;
import dev.framewire.server.scene.View;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Mesa takes GLSL that other drivers refuse, so Khronos's reference compiler reads it too. */
class ShaderTest {
  @ParameterizedTest
  @EnumSource(names = {"GL", "ES"})
  void everyVariantIsValidGlsl(GlApi api, @TempDir Path folder) throws Exception {
    Set<Shader> shaders = variants();
    shaders.add(Shader.screen("layer.frag", List.of()));
    shaders.add(
        new Shader(
            "canvas.vert",
            "resolve.frag",
            List.of("SAMPLES 1", "NO_MODEL", "TONE_NONE", "LAYERS")));
    assertThat(shaders).hasSizeGreaterThan(40);
    validate(
        "deform.comp", Files.writeString(folder.resolve("a.comp"), DeformPass.Kernel.source(api)));
    for (Shader shader : shaders) {
      Path vertex =
          Files.writeString(folder.resolve("a.vert"), shader.source(shader.vertexFile(), api));
      Path fragment =
          Files.writeString(folder.resolve("a.frag"), shader.source(shader.fragmentFile(), api));
      validate(shader, vertex, fragment);
      assertThat(Files.readString(vertex))
          .as("struct varyings of %s", shader)
          .doesNotContainPattern("(?m)^(flat )?(out|VARYING) [A-Z]");
    }
  }

  private static void validate(Object name, Path... stages) throws Exception {
    List<String> command = new ArrayList<>(List.of("glslangValidator", "-l"));
    Stream.of(stages).forEach(stage -> command.add(stage.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", name, log).isZero();
  }

  private static Set<Shader> variants() {
    List<View> views = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      views.add(
          Views.with(
              Views.SMALL.withQuality(View.Quality.values()[i]),
              View.ToneMapping.values()[i],
              i == 0,
              i == 1));
      views.add(Views.SMALL.withChannel(Channel.values()[i + 1]));
    }
    views.add(Views.SMALL.withChannel(Channel.OBJECT));
    View parts =
        Views.SMALL.with(
            view -> {
              view.edges = true;
              view.linear = true;
              view.section = new Plane(0, 0, 1, 0);
            });
    Set<Shader> shaders = new LinkedHashSet<>();
    for (UnaryOperator<Features> device :
        List.<UnaryOperator<Features>>of(real -> real, TestRenderer::asHardware)) {
      try (var renderer = new TestRenderer(GlApi.GL, device)) {
        for (Scene scene :
            List.of(Models.gallery(), new Models().add(Models.cube(), Models.opaque()).scene())) {
          (scene.nodes().size() == 1
                  ? Stream.concat(views.stream(), Stream.of(parts))
                  : views.stream())
              .flatMap(view -> renderer.plan(scene, view).needs().stream())
              .filter(Shader.class::isInstance)
              .forEach(need -> shaders.add((Shader) need));
        }
        renderer.plan(Models.threeUvSets(), Views.SMALL).needs().stream()
            .filter(Shader.class::isInstance)
            .forEach(need -> shaders.add((Shader) need));
      }
    }
    return shaders;
  }
}
