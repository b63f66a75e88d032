package dev.framewire.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.FormatMethod;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Where a benchmark runs: the checkout, the corpus, a scratch folder and the report. */
final class Site implements AutoCloseable {
  private final Path root;
  private final Path corpus;
  private final PrintStream report;
  private final Path scratch = Files.createTempDirectory("framewire-bench");

  Site(Path root, Path corpus, PrintStream report) throws IOException {
    this.root = root;
    this.corpus = corpus.toAbsolutePath().normalize();
    this.report = report;
  }

  Path scratch() {
    return scratch;
  }

  /** Prints a figure that is not the result. */
  @FormatMethod
  void note(String format, Object... values) {
    report.println(String.format(Locale.ROOT, format, values));
  }

  List<Path> thumbnailModels() throws IOException {
    Path list = corpus.resolve("thumbnails.txt");
    Spoiled.unless(Files.exists(list), "there is no " + list + ". Give its folder with --corpus.");
    return Files.readAllLines(list).stream()
        .filter(line -> !line.isBlank())
        .map(corpus::resolve)
        .toList();
  }

  /** The thumbnail model with this in its name. */
  Path model(String word) throws IOException {
    return thumbnailModels().stream()
        .filter(model -> String.valueOf(model.getFileName()).contains(word))
        .findFirst()
        .orElseThrow(() -> new Spoiled("thumbnails.txt lists no " + word));
  }

  /** The real launcher, as a user runs it. */
  ProcessBuilder framewire(String... arguments) {
    var command = new ProcessBuilder(root.resolve("framewire").toString());
    Collections.addAll(command.command(), arguments);
    return command;
  }

  /** Runs a peer, and returns its pictures a second. */
  double peer(String peer, String mode) throws IOException, InterruptedException {
    Path out = scratch.resolve(peer);
    Process process =
        new ProcessBuilder(
                root.resolve("bench/peers/run").toString(),
                peer,
                mode,
                corpus.toString(),
                out.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    Spoiled.unless(process.waitFor() == 0 && !lines.isEmpty(), peer + " has failed");
    JsonObject result = JsonParser.parseString(lines.get(lines.size() - 1)).getAsJsonObject();
    double rate = result.get("perSecond").getAsDouble();
    Spoiled.unless(rate > 0, peer + " has made no picture");
    note("%s: %d pictures, %.2f a second", peer, result.get("images").getAsInt(), rate);
    return rate;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> all = Files.walk(scratch)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
