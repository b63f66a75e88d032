package dev.framewire.bench;

import com.google.errorprone.annotations.FormatMethod;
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
  private final List<String> peers;
  private final PrintStream report;
  private final Path scratch = Files.createTempDirectory("framewire-bench");

  Site(Path root, Path corpus, List<String> peers, PrintStream report) throws IOException {
    this.root = root;
    this.corpus = corpus.toAbsolutePath().normalize();
    this.peers = peers;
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

  String script(String name) {
    return root.resolve(name).toString();
  }

  /** The best rate among those of the peers that the command line has not left out. */
  double fastestPeer(List<String> names, int warmUps, int rounds, Peer.Rounds work)
      throws Exception {
    double best = 0;
    for (String name : names) {
      if (peers.isEmpty() || peers.contains(name)) {
        best = Math.max(best, Peer.rate(this, name, warmUps, rounds, work));
      }
    }
    return best;
  }

  /** An empty folder in the scratch folder. */
  Path freshFolder(String name) throws IOException {
    delete(scratch.resolve(name));
    return Files.createDirectories(scratch.resolve(name));
  }

  @Override
  public void close() throws IOException {
    delete(scratch);
  }

  private static void delete(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
