package dev.framewire.bench;

import dev.framewire.server.Logging;
import dev.framewire.server.base.Text;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code framewire bench}. */
@Command(
    name = "framewire bench",
    description = "Measure one workload and its baseline on this machine. Let nothing else run.",
    footerHeading = "%nExamples:%n",
    footer = {"  framewire bench readback", "  framewire bench thumbnails --corpus models --json"})
public final class Bench implements Callable<Integer> {
  private static final Map<String, Supplier<Benchmark>> ALL = new LinkedHashMap<>();

  static {
    ALL.put("thumbnails", Thumbnails::new);
    ALL.put("orbit", Orbit::new);
    ALL.put("dataset", Dataset::new);
    ALL.put("large-model", LargeModel::new);
    ALL.put("readback", RawReadback::new);
    ALL.put("upload", RawUpload::new);
    ALL.put("compression", Compression::new);
    ALL.put("pipeline", Pipeline::new);
    ALL.put("first-picture", FirstPicture::new);
    ALL.put("scale", Scale::new);
    ALL.put("live", Live::new);
    ALL.put("live-video", LiveVideo::new);
    ALL.put("clip", Clip::new);
    ALL.put("soak", Soak::new);
    ALL.put("overload", Overload::new);
    ALL.put("idle", Idle::new);
  }

  @Parameters(
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  String name = "";

  @Option(
      names = "--corpus",
      paramLabel = "DIR",
      description = "The folder with thumbnails.txt and its models (../shared/corpus).")
  @Nullable Path corpus;

  @Option(
      names = "--peer",
      paramLabel = "NAME",
      description = "Compare with this peer alone: f3d, model-viewer or pyrender. May be repeated.")
  List<String> peers = new ArrayList<>();

  @Option(names = "--json", description = "End with the result as one line of JSON.")
  boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Bench() {}

  /** The entry point. */
  public static void main(String[] args) {
    System.exit(new CommandLine(new Bench()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Supplier<Benchmark> benchmark = ALL.get(name);
    if (benchmark == null) {
      System.err.println(
          "framewire: benchmark " + Text.quote(name) + " (expected: one of " + ALL.keySet() + ")");
      return 2;
    }
    Logging.quiet();
    Path root = Path.of(System.getProperty("framewire.root", "."));
    PrintStream out = System.out;
    try (var site =
        new Site(root, corpus == null ? root.resolve("../shared/corpus") : corpus, peers, out)) {
      Result result = benchmark.get().run(site);
      out.println(json ? result.json(name) : result.text(name));
      return 0;
    } catch (Spoiled e) {
      System.err.println("framewire: " + name + " has no result: " + e.getMessage());
      return 1;
    }
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ALL.keySet().iterator();
    }
  }
}
