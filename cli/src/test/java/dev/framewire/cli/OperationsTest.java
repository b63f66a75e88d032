package dev.framewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.framewire.cli.serve.LimitFlags;
import dev.framewire.cli.serve.ServeCommand;
import dev.framewire.server.FramewireServer;
import dev.framewire.server.ServerOptions;
import dev.framewire.server.base.Limit;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.OptionSpec;

/** The operator's page, the rules, the dashboard and the autoscaler agree with the server. */
class OperationsTest {
  private static final Path ROOT = Path.of(System.getProperty("framewire.root"));
  private static String scrape;

  @BeforeAll
  static void scrapeAServer() throws IOException {
    try (var server = FramewireServer.start(ServerOptions.standalone()).awaitReady();
        InputStream body =
            URI.create("http://127.0.0.1:" + server.httpPort() + "/metrics").toURL().openStream()) {
      scrape = new String(body.readAllBytes(), UTF_8);
    }
  }

  @Test
  void thePageHasEveryFlagAndLimitWithItsDefault() throws IOException {
    Map<String, String> defaults = new TreeMap<>();
    for (OptionSpec option : ServeCommand.create().options()) {
      Object value = option.initialValue();
      boolean shown = value instanceof Number || value instanceof String || value instanceof Enum;
      defaults.put(option.longestName(), shown ? value.toString().toLowerCase(Locale.ROOT) : "");
    }
    for (Limit limit : Limit.values()) {
      defaults.put(
          "--" + limit.flag(),
          switch (limit) {
            case JOBS ->
                "the cores + "
                    + (limit.defaultValue() - Runtime.getRuntime().availableProcessors());
            case ENCODERS -> "the cores, and at least 8";
            case SCENE_BYTES -> {
              assertThat(limit.defaultValue())
                  .isEqualTo(Math.min(4L << 30, Runtime.getRuntime().maxMemory() / 3));
              yield "a third of the heap, up to 4GiB";
            }
            default -> LimitFlags.show(limit);
          });
    }
    assertThat(rows("--")).containsExactlyInAnyOrderEntriesOf(defaults);
  }

  @Test
  void thePageHasEveryMetricWithItsLabels() throws IOException {
    Map<String, String> labels = new TreeMap<>();
    for (String line : scrape.lines().filter(l -> l.startsWith("framewire_")).toList()) {
      labels.put(
          line.split("[{ ]")[0].replaceFirst("(?<=_seconds)_(bucket|count|sum|max)$", ""),
          find("(\\w+)=\"", line).stream()
              .filter(label -> !label.equals("le"))
              .map(label -> "`" + label + "`")
              .collect(Collectors.joining(", ")));
    }
    assertThat(rows("framewire_")).containsExactlyInAnyOrderEntriesOf(labels);
  }

  @ParameterizedTest
  @ValueSource(strings = {"deploy", "k8s"})
  void everyMetricThatAFileNamesExists(String folder) throws IOException {
    Set<String> named = new TreeSet<>();
    try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        named.addAll(find("\\b((?:framewire|jvm|process)_\\w+)", Files.readString(file)));
      }
    }
    assertThat(named).isNotEmpty().isSubsetOf(find("(?m)^(\\w+)", scrape));
  }

  /** The first two cells of the page's rows whose name starts so. */
  private static Map<String, String> rows(String prefix) throws IOException {
    return Pattern.compile("(?m)^\\| `(" + prefix + "[\\w-]+)` \\|([^|]*)\\|")
        .matcher(Files.readString(ROOT.resolve("docs/operations.md")))
        .results()
        .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2).strip()));
  }

  private static Set<String> find(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
