package dev.framewire.server.http;

import com.google.gson.JsonObject;
import dev.framewire.server.base.Warning;
import dev.framewire.server.engine.schedule.Stage;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.v1.FrameStart;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** A frame's warnings, camera and timings as header fields. */
final class FrameHeaders {
  private static final String WARNINGS = "Framewire-Warnings";
  private static final String TIMING = "Server-Timing";

  /** nginx refuses a response whose headers pass 4 KiB. */
  static final int MAX_CHARS = 2400;

  private static final int MAX_MESSAGE_CHARS = 500;

  private FrameHeaders() {}

  static void setWarnings(HttpHeaders headers, List<Warning> warnings) {
    if (!warnings.isEmpty()) {
      headers.set(WARNINGS, warnings(warnings));
    }
  }

  static void setCamera(HttpHeaders headers, FrameStart frame) {
    headers.set("Framewire-Camera", ApiJson.camera(frame).toString());
  }

  static void setTimings(HttpHeaders headers, Timings timings) {
    var stages = new StringJoiner(", ");
    for (Stage stage : Stage.values()) {
      String name = stage.name().toLowerCase(Locale.ROOT);
      stages.add(String.format(Locale.ROOT, "%s;dur=%.1f", name, timings.seconds(stage) * 1000));
    }
    headers.set(TIMING, stages.toString());
  }

  /** A JSON array in printable ASCII. If not all fit, the first of each code has precedence. */
  static String warnings(List<Warning> warnings) {
    Set<String> codes = new HashSet<>();
    Map<Boolean, List<Warning>> isFirst =
        warnings.stream().collect(Collectors.partitioningBy(warning -> codes.add(warning.code())));
    List<Warning> firsts = isFirst.getOrDefault(true, List.of());
    var array = new StringJoiner(",", "[", "]");
    for (Warning warning : firsts) {
      addIfRoom(array, item(warning, MAX_CHARS / firsts.size() - 2));
    }
    for (Warning warning : isFirst.getOrDefault(false, List.of())) {
      addIfRoom(array, item(warning, MAX_CHARS));
    }
    return array.toString();
  }

  private static void addIfRoom(StringJoiner array, String item) {
    if (array.length() + item.length() < MAX_CHARS) {
      array.add(item);
    }
  }

  private static String item(Warning warning, int room) {
    String whole = warning.message();
    for (int keep = MAX_MESSAGE_CHARS; ; keep = keep * 3 / 4) {
      boolean fits = whole.codePointCount(0, whole.length()) <= keep;
      var object = new JsonObject();
      object.addProperty("code", warning.code());
      object.addProperty(
          "message", fits ? whole : whole.substring(0, whole.offsetByCodePoints(0, keep)) + "...");
      String item = ascii(object.toString());
      if (item.length() <= room || keep == 0) {
        return item;
      }
    }
  }

  private static String ascii(String json) {
    var escaped = new StringBuilder();
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      escaped.append(c < 0x7F ? String.valueOf(c) : "\\u" + HexFormat.of().toHexDigits(c));
    }
    return escaped.toString();
  }
}
