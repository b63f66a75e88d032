package dev.framewire.server.http;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limits;
import dev.framewire.server.base.Reason;
import dev.framewire.server.source.SourceScope;
import dev.framewire.server.wire.Requests;
import dev.framewire.v1.Command;
import dev.framewire.v1.Format;
import dev.framewire.v1.OpenStreamRequest;
import dev.framewire.v1.OpenStreamResponse;
import dev.framewire.v1.RenderJob;
import dev.framewire.v1.View;
import java.util.Set;

/**
 * A verified link to {@code /v1/view/NAME/PATH}. It allows colour pictures of that model, from any
 * camera, and nothing else. Fields are allowed by name, so a new one is refused until it is listed.
 *
 * @param query the options that were signed with it
 */
record ViewerLink(String path, RenderQuery query, long secondsLeft) {
  static final String ROUTE = "/v1/view/";

  private static final long MAX_PIXELS = 3840 * 2160;
  private static final Set<String> REQUEST = Set.of("start", "command", "ack");
  private static final Set<String> START = Set.of("scene", "view", "tile_format");
  private static final Set<String> SCENE = Set.of("up");
  private static final Set<String> COMMAND =
      Set.of("number", "set_view", "set_camera", "play", "pick");
  private static final Set<String> VIEW =
      Set.of(
          "width",
          "height",
          "camera",
          "environment_path",
          "environment_rotation",
          "environment_intensity",
          "skybox",
          "exposure",
          "tone_mapping",
          "background",
          "quality",
          "shadow",
          "color",
          "edges",
          "animation",
          "time",
          "variant",
          "format",
          "format_quality");
  private static final Set<Format> FORMATS =
      Set.of(Format.FORMAT_UNSPECIFIED, Format.FORMAT_PNG, Format.FORMAT_JPEG, Format.FORMAT_WEBP);

  SourceScope scope() {
    return query.narrow(SourceScope.ALL, path);
  }

  /** Throws unless the link allows this still. */
  void check(RenderQuery still, Limits limits) {
    RenderJob job = still.job(limits).build();
    if (still.isZip(job) || job.getViewsCount() > 1) {
      throw denied("views", "several");
    }
    check(job.getViews(0));
  }

  /** The request with the link's model filled in. Throws unless the link allows it. */
  OpenStreamRequest restrict(OpenStreamRequest request) {
    checkFields(request, REQUEST);
    Command command = request.getCommand();
    checkFields(command, COMMAND);
    check(command.getSetView());
    if (!request.hasStart()) {
      return request;
    }
    checkFields(request.getStart(), START);
    checkFields(request.getStart().getScene(), SCENE);
    check(request.getStart().getView());
    OpenStreamRequest.Builder filled = request.toBuilder();
    filled.getStartBuilder().getSceneBuilder().setPath(path);
    return filled.build();
  }

  /** Picking at every pixel would otherwise give a depth map. */
  static OpenStreamResponse withoutDepth(OpenStreamResponse response) {
    if (!response.getResult().hasHit()) {
      return response;
    }
    OpenStreamResponse.Builder censored = response.toBuilder();
    censored.getResultBuilder().getHitBuilder().clearPoint();
    return censored.build();
  }

  private void check(View view) {
    checkFields(view, VIEW);
    String environment = view.getEnvironmentPath();
    if (!environment.isEmpty() && !environment.equals(query.view().getEnvironmentPath())) {
      throw denied("environment", environment);
    }
    if (!FORMATS.contains(view.getFormat())) {
      throw denied("format", view.getFormat());
    }
    var size = Requests.view(view);
    if ((long) size.width() * size.height() > MAX_PIXELS) {
      throw denied("size", size.width() + "x" + size.height());
    }
  }

  private static void checkFields(Message message, Set<String> allowed) {
    for (FieldDescriptor field : message.getAllFields().keySet()) {
      if (!allowed.contains(field.getName())) {
        throw denied("field", field.getName());
      }
    }
  }

  static Failure denied(String field, Object value) {
    return Failure.expected(
        Reason.PERMISSION_DENIED,
        field,
        value,
        "only colour pictures of the link's model, up to 4K");
  }
}
