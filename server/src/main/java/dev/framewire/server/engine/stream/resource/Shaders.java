package dev.framewire.server.engine.stream.resource;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.engine.stream.command.Command;
import dev.framewire.server.engine.stream.command.StreamGlQueue;
import dev.framewire.server.engine.stream.state.SceneState;
import dev.framewire.server.engine.stream.state.StreamResource;
import dev.framewire.server.gl.ClientShader;
import dev.framewire.server.gl.GlThread;
import dev.framewire.server.gl.ShaderPass;
import dev.framewire.server.gl.Texture;
import dev.framewire.server.gl.TextureFormat;
import dev.framewire.server.gl.Uniform;
import dev.framewire.server.transfer.Bounds;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Compiles and runs a client's fragment shaders. The call's thread uses it. */
public final class Shaders {
  private static final int MAX_SOURCE_CHARS = 256 << 10;
  private static final int MAX_LOG_LINES = 24;
  private static final long PROGRAM_BYTES = 1 << 20;

  private final StreamGlQueue glQueue;
  private final ResourceTable resourceTable;
  private final SceneState state;
  private final boolean allowed;

  public Shaders(
      StreamGlQueue glQueue, ResourceTable resourceTable, SceneState state, boolean allowed) {
    this.glQueue = glQueue;
    this.resourceTable = resourceTable;
    this.state = state;
    this.allowed = allowed;
  }

  void create(long id, String source) {
    if (!allowed) {
      throw new Failure(
          Reason.PERMISSION_DENIED,
          "this server runs no client shaders: start it with --allow-shaders");
    }
    if (source.length() > MAX_SOURCE_CHARS) {
      throw Failure.expected(
          Reason.LIMIT_EXCEEDED,
          "source",
          source.length() + " characters",
          "at most " + MAX_SOURCE_CHARS);
    }
    resourceTable.add(id, PROGRAM_BYTES, () -> new StreamResource.Shader(compile(source)));
  }

  public void run(Command.RunShader run) {
    ClientShader shader =
        resourceTable.get("shader", run.shader(), StreamResource.Shader.class, "shader").shader();
    StreamResource.OwnedTexture target = resourceTable.texture("target", run.target());
    Texture.Spec spec = target.texture().spec();
    if (spec.format() == TextureFormat.BGRA8 || !spec.format().isRenderable(glQueue.features())) {
      throw Failure.expected(
          Reason.UNSUPPORTED_FEATURE,
          "target",
          spec.format(),
          "a format that this device can draw into");
    }
    Bounds.checkLevel(spec, run.level());
    Bounds.checkNotNegative("z", run.z());
    if (run.z() >= spec.depth(run.level())) {
      throw Failure.expected(
          Reason.OUT_OF_BOUNDS, "z", run.z(), "0 to " + (spec.depth(run.level()) - 1));
    }
    var inputs = new ShaderPass.Inputs(values(shader, run), textures(shader, run));
    state.beforeWriting(target);
    glQueue.run(gl -> glQueue.pass(gl).run(shader, inputs, target.texture(), run.level(), run.z()));
  }

  /** On the compiler's context, so that a long compilation holds up nobody's frames. */
  private ClientShader compile(String source) {
    GlThread compiler = glQueue.worker().device().loader().compiler();
    try {
      // The worker may use the program only after a fence. Neither wait is cancellable, or it would
      // leak.
      var compiled = compiler.submit(glQueue.call(), gl -> ClientShader.compile(gl, source));
      new Cancellation().await(compiler.fence(glQueue.call()));
      return new Cancellation().await(compiled);
    } catch (Failure e) {
      // The log quotes the client's text.
      String log =
          e.getMessage()
              .lines()
              .limit(MAX_LOG_LINES)
              .map(Text::clean)
              .collect(Collectors.joining("\n"));
      throw e.reason() == Reason.INVALID_SHADER ? new Failure(e.reason(), log) : e;
    }
  }

  private static Map<Uniform, double[]> values(ClientShader shader, Command.RunShader run) {
    Map<Uniform, double[]> values = new HashMap<>();
    run.uniforms()
        .forEach(
            (name, numbers) -> {
              Uniform uniform = shader.uniforms().get(name);
              if (uniform == null) {
                return;
              }
              int each = uniform.type().components();
              if (numbers.length == 0
                  || (uniform.array() ? numbers.length % each != 0 : numbers.length != each)) {
                throw Failure.invalid(
                    "uniform " + Text.quote(name),
                    numbers.length + " values",
                    (uniform.array() ? "a multiple of " : "") + each);
              }
              values.put(uniform, numbers);
            });
    return values;
  }

  private Map<ClientShader.Sampler, Texture> textures(ClientShader shader, Command.RunShader run) {
    Map<ClientShader.Sampler, Texture> textures = new HashMap<>();
    shader
        .samplers()
        .forEach(
            (name, sampler) -> {
              String field = "texture " + Text.quote(name);
              Long id = run.textures().get(name);
              if (id == null) {
                throw Failure.invalid(field, "none", "a texture for each sampler");
              }
              Texture texture = resourceTable.texture(field, id).texture();
              if (texture.spec().kind() != sampler.kind()) {
                throw Failure.invalid(field, texture.spec().kind(), sampler.kind().toString());
              }
              if (id == run.target()) {
                throw Failure.invalid(field, id, "another texture than the target");
              }
              textures.put(sampler, texture);
            });
    return textures;
  }
}
