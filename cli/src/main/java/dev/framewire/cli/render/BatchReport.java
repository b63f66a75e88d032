package dev.framewire.cli.render;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.framewire.cli.console.Json;
import dev.framewire.cli.console.Problem;
import dev.framewire.cli.console.Terminal;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells how a batch goes: JSON on standard output if asked for, and words on standard error. One
 * thread adds outcomes; any may {@link #advance}.
 */
final class BatchReport implements AutoCloseable {
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean json;
  private final Terminal terminal;
  private final long started = System.nanoTime();
  private int rendered;
  private int skipped;
  private int failed;

  BatchReport(PrintWriter out, PrintWriter err, boolean json, long pictures) {
    this.out = out;
    this.err = err;
    this.json = json;
    terminal = new Terminal(err, pictures);
  }

  void advance(int pictures) {
    terminal.advance(pictures);
  }

  void add(Outcome outcome) {
    Problem problem = outcome.problem();
    failed += problem == null ? 0 : 1;
    skipped += outcome.skipped() ? 1 : 0;
    rendered += problem == null && !outcome.skipped() ? 1 : 0;
    String model = outcome.job().model() == null ? "" : outcome.job().model() + ": ";
    if (json) {
      terminal.print(out, line(outcome));
    } else {
      outcome.warnings().forEach(warning -> say("warning: " + model + warning.message()));
    }
    if (problem != null) {
      say((problem.message().contains(model) ? "" : model) + problem.message());
    }
  }

  boolean succeeded() {
    return failed == 0;
  }

  @Override
  public void close() {
    terminal.close();
    if (!json && (skipped > 0 || rendered + failed != 1)) {
      long tenths = (System.nanoTime() - started) / 100_000_000;
      say(
          rendered
              + " rendered, "
              + (skipped == 0 ? "" : skipped + " skipped, ")
              + failed
              + " failed in "
              + tenths / 10
              + "."
              + tenths % 10
              + " s");
    }
  }

  private void say(String message) {
    terminal.print(err, "framewire: " + Terminal.printable(message));
  }

  private static String line(Outcome outcome) {
    var line = new JsonObject();
    line.addProperty("model", outcome.job().model());
    line.addProperty("output", outcome.job().output());
    boolean numbered = outcome.job() instanceof Job.Ready job && job.options().isNumbered();
    if (numbered) {
      List<String> files = outcome.files().stream().map(Locations::text).toList();
      line.addProperty("output", files.get(0));
      line.add("outputs", Json.strings(files));
    }
    Json.addResult(line, outcome.problem(), outcome.warnings());
    if (outcome.skipped()) {
      line.addProperty("skipped", true);
    }
    if (outcome.cameras().containsKey(0)) {
      line.add("camera", outcome.cameras().get(0));
    }
    if (numbered && !outcome.cameras().isEmpty()) {
      var cameras = new JsonArray();
      IntStream.range(0, outcome.files().size())
          .forEach(i -> cameras.add(outcome.cameras().get(i)));
      line.add("cameras", cameras);
    }
    return line.toString();
  }
}
