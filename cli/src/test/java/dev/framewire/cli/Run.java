package dev.framewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** What one command line did, in this process. */
record Run(int code, String out, String err) {
  /** An argument that is a list stands for its items. */
  static Run of(Object... arguments) {
    return writingTo(new StringWriter(), arguments);
  }

  static Run writingTo(StringWriter out, Object... arguments) {
    var err = new StringWriter();
    String[] words =
        Stream.of(arguments)
            .flatMap(
                argument -> argument instanceof List<?> list ? list.stream() : Stream.of(argument))
            .map(Object::toString)
            .toArray(String[]::new);
    int code = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Run(code, out.toString(), err.toString());
  }

  /** Standard output as JSON Lines. */
  List<JsonObject> json() {
    return out.lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
  }

  /** One field of every line, as text. */
  List<String> field(String name) {
    return json().stream()
        .map(line -> line.get(name))
        .map(
            value ->
                value != null && value.isJsonPrimitive()
                    ? value.getAsString()
                    : String.valueOf(value))
        .toList();
  }

  Run assertExits(int expected) {
    assertThat(code).as(err).isEqualTo(expected);
    return this;
  }
}
