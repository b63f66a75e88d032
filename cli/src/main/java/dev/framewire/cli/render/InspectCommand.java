package dev.framewire.cli.render;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.framewire.cli.console.Json;
import dev.framewire.cli.console.Problem;
import dev.framewire.cli.console.Terminal;
import dev.framewire.cli.session.ServerAccess;
import dev.framewire.cli.session.Session;
import dev.framewire.client.SceneInfo;
import dev.framewire.client.Vector3;
import java.io.File;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code framewire inspect}. */
@Command(
    name = "inspect",
    sortOptions = false,
    customSynopsis = "framewire inspect [OPTIONS] MODEL...",
    description =
        "Show what models hold: size, objects, cameras, animations, variants and warnings.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  framewire inspect chair.glb",
      "  framewire inspect models/ --json --server render.internal:7411"
    })
public final class InspectCommand implements Callable<Integer> {
  /** The most names of one kind that are shown to a person. JSON has them all. */
  private static final int MAX_NAMES = 40;

  @Spec
  @SuppressWarnings("NullAway.Init")
  CommandSpec spec;

  @Mixin ServerAccess access = new ServerAccess();

  @Parameters(
      arity = "1..*",
      paramLabel = "MODEL",
      description = "Models or folders, as for render.")
  List<File> inputs = new ArrayList<>();

  public static CommandSpec create() {
    return JobFlags.add(new InspectCommand(), List.of(JobOptions.UP, JobOptions.ASSET_ROOT));
  }

  @Override
  public Integer call() {
    JobOptions options = JobFlags.read(spec);
    List<String> named;
    try {
      named = Inputs.typed(spec);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), Problem.of(e).message(), e);
    }
    boolean many = !Inputs.isOneModel(named);
    boolean failed = false;
    try (Session session = access.open(false);
        var buckets = new Buckets()) {
      var models = new Models(session, buckets);
      for (Inputs.Found found : Inputs.find(named)) {
        Problem problem =
            found.problem() != null
                ? found.problem()
                : inspect(models, found.model(), options, many);
        if (problem != null) {
          failed = true;
          report(found.model(), problem, many);
        }
      }
    }
    return failed ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  private @Nullable Problem inspect(Models models, String model, JobOptions options, boolean many) {
    SceneInfo info;
    try (var temporary = new TemporaryFolder()) {
      info = models.open(model, options, temporary).inspect();
    } catch (RuntimeException e) {
      return models.explain(model, options, e);
    }
    PrintWriter out = spec.commandLine().getOut();
    if (access.json()) {
      out.println(describe(info, named(model)));
    } else if (many) {
      row(out, "model", model);
      print(info, out);
      out.println();
    } else {
      print(info, out);
    }
    return null;
  }

  private void report(String model, Problem problem, boolean many) {
    if (access.json()) {
      JsonObject json = named(model);
      Json.addResult(json, problem, List.of());
      spec.commandLine().getOut().println(json);
    }
    String prefix = many && !problem.message().contains(model) ? model + ": " : "";
    spec.commandLine()
        .getErr()
        .println("framewire: " + Terminal.printable(prefix + problem.message()));
  }

  private static JsonObject named(String model) {
    var json = new JsonObject();
    json.addProperty("model", model);
    return json;
  }

  private static JsonObject describe(SceneInfo info, JsonObject json) {
    Json.addResult(json, null, info.warnings());
    json.addProperty("format", info.format());
    json.add("bounds_min", point(info.boundsMin()));
    json.add("bounds_max", point(info.boundsMax()));
    json.addProperty("triangles", info.triangles());
    json.addProperty("vertices", info.vertices());
    json.addProperty("meshes", info.meshes());
    json.addProperty("images", info.images());
    json.addProperty("lights", info.lights());
    json.add("nodes", Json.strings(info.nodes()));
    json.add("materials", Json.strings(info.materials()));
    json.add("cameras", Json.strings(info.cameras()));
    json.add("variants", Json.strings(info.variants()));
    var animations = new JsonArray();
    for (SceneInfo.Animation animation : info.animations()) {
      var item = new JsonObject();
      item.addProperty("name", animation.name());
      item.addProperty("duration", animation.duration());
      animations.add(item);
    }
    json.add("animations", animations);
    var parents = new JsonArray();
    info.nodeParents().forEach(parents::add);
    json.add("node_parents", parents);
    var objects = new JsonArray();
    for (SceneInfo.ObjectInfo object : info.objects()) {
      var item = new JsonObject();
      item.addProperty("name", object.name());
      item.addProperty("model", object.model());
      item.addProperty("first_node", object.firstNode());
      item.addProperty("node_count", object.nodeCount());
      objects.add(item);
    }
    json.add("objects", objects);
    return json;
  }

  private static JsonArray point(Vector3 point) {
    return Json.numbers(point.x(), point.y(), point.z());
  }

  private static void print(SceneInfo info, PrintWriter out) {
    Vector3 min = info.boundsMin();
    Vector3 max = info.boundsMax();
    row(out, "format", info.format());
    row(out, "size", numbers(" x ", max.x() - min.x(), max.y() - min.y(), max.z() - min.z()));
    row(
        out,
        "bounds",
        numbers(",", min.x(), min.y(), min.z()) + " to " + numbers(",", max.x(), max.y(), max.z()));
    row(out, "triangles", info.triangles());
    row(out, "vertices", info.vertices());
    row(out, "meshes", info.meshes());
    row(out, "nodes", info.nodes().size());
    row(out, "images", info.images());
    row(out, "lights", info.lights());
    if (info.format().equals("scene")) {
      list(out, "objects", info.objects().stream().map(Object::toString).toList());
    }
    list(out, "materials", info.materials());
    list(out, "cameras", info.cameras());
    list(out, "variants", info.variants());
    list(
        out,
        "animations",
        info.animations().stream()
            .map(clip -> (clip.name() + " (" + numbers("", clip.duration()) + " s)").strip())
            .toList());
    info.warnings().forEach(warning -> row(out, "warning", warning.message()));
  }

  private static void list(PrintWriter out, String label, List<String> names) {
    row(out, label, names.size());
    for (int i = 0; i < Math.min(names.size(), MAX_NAMES); i++) {
      row(out, "  " + i, names.get(i).isEmpty() ? "(unnamed)" : names.get(i));
    }
    if (names.size() > MAX_NAMES) {
      row(out, "  ...", "--json lists all");
    }
  }

  private static void row(PrintWriter out, String label, Object value) {
    out.printf("%-12s%s%n", label, Terminal.printable(value.toString()));
  }

  private static String numbers(String separator, double... values) {
    var text = new StringJoiner(separator);
    for (double value : values) {
      text.add(
          Double.isFinite(value)
              ? new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString()
              : Double.toString(value));
    }
    return text.toString();
  }
}
