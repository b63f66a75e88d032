package dev.framewire.server.render.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.gl.GlApi;
import dev.framewire.server.gl.Program;
import dev.framewire.server.transfer.Upload;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A program made of resource files, with some names defined. All models share it. Across runs the
 * driver's own cache keeps it, since equal variants have equal text.
 *
 * @param definitions each a name, perhaps with a space and a value
 */
public record Shader(String vertexFile, String fragmentFile, List<String> definitions)
    implements Resource<Program> {
  private static final String FOLDER = "/dev/framewire/server/render/";
  private static final String INCLUDE = "#include \"";
  private static final Pattern FLAT = Pattern.compile("(?m)^#flat (in|out) (\\w+) (\\w+)$");
  private static final Pattern FIELD = Pattern.compile("(?m)^ *(\\w+) (\\w+);");
  private static final Map<String, String> EXPANDED = new ConcurrentHashMap<>();

  /** A pass over the whole viewport. */
  public static Shader screen(String fragmentFile, List<String> definitions) {
    return new Shader("screen.vert", fragmentFile, definitions);
  }

  @Override
  public @Nullable Object owner() {
    return null;
  }

  @Override
  public long estimatedBytes() {
    return 1 << 20;
  }

  @Override
  public Program load(Upload upload) {
    GlApi api = upload.features().api();
    try {
      return upload.program(source(vertexFile, api), source(fragmentFile, api));
    } catch (Failure failure) {
      if (failure.reason() != Reason.INVALID_SHADER) {
        throw failure;
      }
      throw new Failure(
          Reason.INTERNAL, "the driver refused " + this + ": " + failure.getMessage(), failure);
    }
  }

  /** The whole text of one stage. */
  public String source(String file, GlApi api) {
    return source(file, api, definitions);
  }

  /** The whole text of any shader file. */
  public static String source(String file, GlApi api, List<String> definitions) {
    var text = new StringBuilder();
    text.append(api == GlApi.ES ? "#version 310 es\n" : "#version 430 core\n");
    text.append("precision highp float;\nprecision highp int;\nprecision highp sampler2D;\n");
    for (String definition : definitions) {
      text.append("#define ").append(definition).append('\n');
    }
    return text.append(
            EXPANDED.computeIfAbsent(file, name -> flatten(expand(name, new HashSet<>()))))
        .toString();
  }

  /** A file with its includes in place, each only the first time. */
  private static String expand(String file, Set<String> included) {
    if (!included.add(file)) {
      return "";
    }
    var text = new StringBuilder();
    for (String line : read(file).split("\n")) {
      if (line.startsWith(INCLUDE)) {
        text.append(expand(line.substring(INCLUDE.length(), line.lastIndexOf('"')), included));
      } else {
        text.append(line).append('\n');
      }
    }
    return text.toString();
  }

  /**
   * Passes a struct between stages field by field, as some compilers cannot link a struct varying.
   * {@code #flat out Type name} defines {@code send_name(Type)}. {@code #flat in Type name} defines
   * the variable, and {@code receive_name()}, which fills it.
   */
  private static String flatten(String text) {
    return FLAT.matcher(text)
        .replaceAll(
            directive -> {
              String type = directive.group(2);
              String name = directive.group(3);
              boolean out = directive.group(1).equals("out");
              int start = text.indexOf("struct " + type + " {");
              var declarations = new StringBuilder();
              var copies = new StringBuilder();
              for (Matcher field = FIELD.matcher(text).region(start, text.indexOf("};", start));
                  field.find(); ) {
                String varying = name + "_" + field.group(2);
                String member = name + "." + field.group(2);
                declarations.append(
                    "flat %s %s %s;\n".formatted(directive.group(1), field.group(1), varying));
                copies.append(
                    "  %s = %s;\n".formatted(out ? varying : member, out ? member : varying));
              }
              String head =
                  out ? "void send_%2$s(%1$s %2$s) {\n" : "%1$s %2$s;\nvoid receive_%2$s() {\n";
              return declarations + head.formatted(type, name) + copies + "}";
            });
  }

  private static String read(String file) {
    try (InputStream in = requireNonNull(Shader.class.getResourceAsStream(FOLDER + file), file)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
