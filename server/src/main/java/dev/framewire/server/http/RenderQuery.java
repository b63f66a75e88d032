package dev.framewire.server.http;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.framewire.internal.ViewOptions;
import dev.framewire.internal.ViewOptions.Option;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.source.SourceScope;
import dev.framewire.server.wire.Requests;
import dev.framewire.v1.Camera;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.SceneSource;
import dev.framewire.v1.UpAxis;
import dev.framewire.v1.View;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options of a render or an inspection, from a query or a form. One thread at a time uses it.
 */
final class RenderQuery {
  static final Option NAME =
      new Option(
          "name",
          "FILE",
          "The body's file name, for a model whose content does not tell its format.");
  static final Option UP =
      new Option(
          "up", "x|y|z|-x|-y|-z", "The model's up axis (the file's own; z for STL and 3MF).");
  static final Option ASSET_ROOT =
      new Option(
          "asset-root",
          "NAME/FOLDER",
          "The only folder that side files may come from (the whole source).");

  /** The options that are not fields of a view. */
  static final List<Option> OF_JOB =
      List.of(
          new Option(
              "environment",
              "NAME/PATH",
              "A panorama in a source that lights the model (a studio)."),
          new Option("turntable", "N", "Render N views around the model, as a clip or a zip."),
          new Option("sizes", "WxH,WxH,...", "Render each view at each of these sizes, as a zip."),
          new Option(
              "views",
              "JSON",
              "A list of objects, each with the options of one view. The others are their defaults."),
          new Option("strict", "", "Fail if there is a warning."),
          UP,
          ASSET_ROOT,
          NAME);

  private static final String KNOWN =
      Stream.concat(ViewOptions.ALL.stream(), OF_JOB.stream())
          .map(Option::name)
          .collect(Collectors.joining(", ", "one of ", ""));

  private final View.Builder view = View.newBuilder();
  private List<Map<String, JsonElement>> views = List.of(Map.of());
  private List<String> sizes = List.of();
  private int turntable;
  private boolean listed;
  private String name = "model";
  private UpAxis up = UpAxis.UP_AXIS_UNSPECIFIED;
  private @Nullable String assetRoot;
  private boolean strict;

  RenderQuery(Map<String, List<String>> parameters) {
    parameters.forEach((key, values) -> values.forEach(value -> set(key, value)));
  }

  /** A later value overrides an earlier one. */
  void set(String key, String value) {
    try {
      switch (key) {
        case "name" -> name = value.isEmpty() ? name : value;
        case "up" -> up = ViewOptions.up(value);
        case "asset-root" -> assetRoot = value;
        case "strict" -> strict = ViewOptions.flag(key, value);
        case "turntable" -> turntable = ViewOptions.integer(key, value, 1, Integer.MAX_VALUE);
        case "sizes" -> sizes = List.of(value.split(",", -1));
        case "views" -> views = parseViews(value);
        default -> setOfView(view, key, value);
      }
      listed |= List.of("turntable", "sizes", "views").contains(key);
    } catch (IllegalArgumentException e) {
      throw new Failure(Reason.INVALID_ARGUMENT, String.valueOf(e.getMessage()), e);
    }
  }

  void setEnvironment(dev.framewire.v1.Digest uploaded) {
    view.clearEnvironmentPath().setEnvironment(uploaded);
  }

  String name() {
    return name;
  }

  /** The options that are not of any one view. */
  View view() {
    return view.build();
  }

  /** The part of a caller's scope that {@code asset-root} leaves, with the files that are named. */
  SourceScope narrow(SourceScope scope, String model) {
    return assetRoot == null
        ? scope
        : scope.and(
            SourceScope.of(
                Stream.of(assetRoot, model, view.getEnvironmentPath())
                    .filter(path -> !path.isEmpty())
                    .toList()));
  }

  /** A scene with no model yet. */
  SceneSource.Builder scene() {
    return SceneSource.newBuilder().setUp(up);
  }

  /**
   * True if the response is a zip. That follows from the options, even where they give one frame.
   */
  boolean isZip(RenderJob job) {
    View first = job.getViews(0);
    return !Requests.frameRequest(first).format().isClip() && (listed || first.getPlay());
  }

  /** A job with no scene yet. Throws if it is invalid, or over a limit. */
  RenderJob.Builder job(Limits limits) {
    double count = (double) views.size() * Math.max(1, sizes.size()) * Math.max(1, turntable);
    limits.check(Limit.VIEWS, (long) count, "views");
    RenderJob.Builder job = RenderJob.newBuilder().setStrict(strict);
    try {
      for (Map<String, JsonElement> options : views) {
        View.Builder one = view.clone();
        options.forEach((key, value) -> setOfView(one, key, text(key, value)));
        for (int i = 0; i < Math.max(1, sizes.size()); i++) {
          if (!sizes.isEmpty()) {
            ViewOptions.apply(one, "size", sizes.get(i));
          }
          var sized = Requests.frameRequest(one.build()).view();
          limits.check(Limit.OUTPUT_PIXELS, (long) sized.width() * sized.height(), "output pixels");
          addTurntable(job, one.build(), sized.camera().theta());
        }
      }
    } catch (IllegalArgumentException e) {
      throw new Failure(Reason.INVALID_ARGUMENT, String.valueOf(e.getMessage()), e);
    }
    return job;
  }

  private void addTurntable(RenderJob.Builder job, View first, double theta) {
    Camera camera = first.getCamera();
    if (turntable == 0) {
      job.addViews(first);
    } else if (!camera.getName().isEmpty() || camera.getPoseCount() > 0) {
      throw Failure.invalid("turntable", turntable, "none with a camera or a pose");
    }
    for (int i = 0; i < turntable; i++) {
      Camera.Builder turned = camera.toBuilder().setTheta(theta + 360.0 * i / turntable);
      job.addViews(first.toBuilder().setCamera(turned.setSteady(true)));
    }
  }

  private static void setOfView(View.Builder view, String key, String value) {
    if (key.equals("environment")) {
      view.clearEnvironment().setEnvironmentPath(value);
    } else if (ViewOptions.has(key)) {
      ViewOptions.apply(view, key, value);
    } else {
      boolean ofJob = OF_JOB.stream().anyMatch(option -> option.name().equals(key));
      throw Failure.invalid(
          "option", key, ofJob ? "it outside views, since it holds for all" : KNOWN);
    }
  }

  private static List<Map<String, JsonElement>> parseViews(String json) {
    try {
      List<JsonElement> items = JsonParser.parseString(json).getAsJsonArray().asList();
      if (!items.isEmpty() && items.stream().allMatch(JsonElement::isJsonObject)) {
        return items.stream().map(item -> item.getAsJsonObject().asMap()).toList();
      }
    } catch (JsonParseException | IllegalStateException e) {
      // The message below says more than the parser's.
    }
    throw Failure.invalid("views", json, "a JSON list of objects, such as [{\"view\":\"front\"}]");
  }

  /** As in a line of a jobs file, a list of numbers may be an array. */
  private static String text(String key, JsonElement value) {
    if (value.isJsonPrimitive()) {
      return value.getAsString();
    }
    return key.equals("objects") ? value.toString() : value.toString().replaceAll("[\\[\\]]", "");
  }
}
