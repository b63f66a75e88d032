package dev.framewire.server.http;

import dev.framewire.internal.ViewOptions;
import dev.framewire.server.asset.Digest;
import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;
import dev.framewire.server.engine.batch.Job;
import dev.framewire.server.engine.cache.ModelSource;
import dev.framewire.server.engine.frame.FrameRequest;
import dev.framewire.server.scene.UpAxis;
import dev.framewire.server.wire.Requests;
import dev.framewire.v1.View;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code POST /v1/render}.
 *
 * @param name the body's file name
 */
record RenderQuery(FrameRequest frameRequest, String name, @Nullable UpAxis up, boolean strict) {
  private static final String KNOWN =
      ViewOptions.ALL.stream()
          .map(ViewOptions.Option::name)
          .collect(Collectors.joining(", ", "one of ", ", up, strict, name"));

  static RenderQuery of(QueryStringDecoder target) {
    View.Builder view = View.newBuilder();
    String name = "model";
    UpAxis up = null;
    boolean strict = false;
    try {
      for (Map.Entry<String, List<String>> option : parameters(target).entrySet()) {
        String key = option.getKey();
        for (String value : option.getValue()) {
          switch (key) {
            case "name" -> name = value.isEmpty() ? name : value;
            case "up" ->
                up = Requests.choice(key, ViewOptions.up(value).getNumber(), UpAxis.values());
            case "strict" -> strict = ViewOptions.flag(key, value);
            default -> {
              if (!ViewOptions.has(key)) {
                throw Failure.invalid("option", key, KNOWN);
              }
              ViewOptions.apply(view, key, value);
            }
          }
        }
      }
    } catch (IllegalArgumentException e) {
      throw new Failure(Reason.INVALID_ARGUMENT, String.valueOf(e.getMessage()), e);
    }
    return new RenderQuery(Requests.frameRequest(view.build()), name, up, strict);
  }

  Job job(Digest body) {
    return new Job(
        new ModelSource(name, Map.of(name, body), Set.of(), true, up),
        List.of(frameRequest),
        strict);
  }

  private static Map<String, List<String>> parameters(QueryStringDecoder target) {
    try {
      return target.parameters();
    } catch (IllegalArgumentException e) {
      throw Failure.invalid("query", target.rawQuery(), "two hexadecimal digits after each %");
    }
  }
}
