package dev.framewire.cli.deployment;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** How the Dockerfile says that a container starts. */
record Image(long user, Map<String, String> variables, String entryPoint) {
  static Image read() throws IOException {
    String text = Checkout.read("deploy/Dockerfile");
    Map<String, String> variables = new HashMap<>();
    Pattern.compile("(?m)^ENV (\\w+)=(.*)")
        .matcher(text)
        .results()
        .forEach(line -> variables.put(line.group(1), line.group(2)));
    return new Image(
        Long.parseLong(find(text, "USER (\\d+)")),
        variables,
        find(text, "ENTRYPOINT \\[\"([^\"]*)\"]"));
  }

  private static String find(String text, String line) {
    return Pattern.compile("(?m)^" + line).matcher(text).results().toList().get(0).group(1);
  }
}
