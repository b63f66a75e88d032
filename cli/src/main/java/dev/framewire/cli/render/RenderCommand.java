package dev.framewire.cli.render;

import static java.util.Objects.requireNonNull;

import dev.framewire.cli.console.Problem;
import dev.framewire.cli.console.Terminal;
import dev.framewire.cli.session.ServerAccess;
import dev.framewire.cli.session.Session;
import dev.framewire.internal.ViewOptions;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code framewire render}. */
@Command(
    name = "render",
    sortOptions = false,
    customSynopsis = {
      "framewire render [OPTIONS] INPUT... -o OUT",
      "       framewire render [OPTIONS] --jobs FILE"
    },
    description = "Render models to pictures or clips. Defaults are in parentheses.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  framewire render chair.glb -o chair.png",
      "  framewire render models/ -o thumbnails/ --size 256x256 --format webp",
      "  framewire render chair.glb -o spin/ --turntable 36 --shadow",
      "  framewire render chair.glb -o spin.mp4 --turntable 120",
      "  framewire render s3://models/ -o s3://thumbnails/ --skip-existing",
      "  framewire render --jobs jobs.jsonl --server render.internal:7411 --skip-existing --json"
    })
public final class RenderCommand implements Callable<Integer> {
  private static final int MAX_PARALLEL = 1024;

  @Spec
  @SuppressWarnings("NullAway.Init")
  CommandSpec spec;

  @Mixin ServerAccess access = new ServerAccess();

  @Parameters(
      paramLabel = "INPUT",
      description =
          "Models, or folders to search: paths, s3://, - for standard input, or NAME/PATH on the server.")
  List<File> inputs = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      order = 1,
      paramLabel = "OUT",
      description = "A file, a folder for many, s3://, or - for standard output.")
  @Nullable String output;

  @Option(
      names = "--jobs",
      order = 2,
      paramLabel = "FILE",
      description =
          "JSON Lines with \"model\", \"output\" and any render option; - is standard input.")
  @Nullable Path jobsFile;

  @Option(
      names = "--skip-existing",
      order = 3,
      description = "Leave the pictures that are there already.")
  boolean skipExisting;

  @Option(
      names = "--shard",
      order = 4,
      paramLabel = "I/N",
      description = "Do only part I of N, counted from 0.")
  @Nullable String shard;

  @Option(
      names = "--parallel",
      order = 5,
      paramLabel = "N",
      description = "Jobs in flight (by the cores, or by the servers listed).")
  @Nullable String parallel;

  public static CommandSpec create() {
    return JobFlags.add(new RenderCommand(), JobOptions.all());
  }

  @Override
  public Integer call() throws InterruptedException, ExecutionException {
    List<String> models;
    try {
      models = Inputs.typed(spec);
    } catch (IllegalArgumentException e) {
      throw usage(Problem.of(e).message());
    }
    if (models.isEmpty() == (jobsFile == null)) {
      throw usage("give either models or --jobs FILE");
    } else if (jobsFile == null && output == null) {
      throw usage("give -o OUT: an image file, or a folder for many");
    }
    if (Locations.STANDARD_STREAM.equals(output)) {
      checkStandardOutput();
    }
    List<Job> jobs;
    int threads;
    try {
      threads =
          parallel == null
              ? defaultParallel()
              : ViewOptions.integer("--parallel", parallel, 1, MAX_PARALLEL);
      jobs = shard == null ? plan(models) : Shard.parse(shard).select(plan(models));
    } catch (IllegalArgumentException e) {
      throw usage(Problem.of(e).message());
    }
    long pictures = 0;
    for (Job job : jobs) {
      pictures += job.pictures();
    }
    try (Session session = access.open(false);
        var buckets = new Buckets();
        var report =
            new BatchReport(
                spec.commandLine().getOut(),
                spec.commandLine().getErr(),
                access.json(),
                pictures)) {
      new Batch(session, buckets, skipExisting, report).run(jobs, threads);
      return report.succeeded() ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }

  private void checkStandardOutput() {
    if (jobsFile != null || access.json()) {
      throw usage("-o - is for one model, and does not go with --jobs or --json");
    } else if (Terminal.isTerminal(1)) {
      throw usage("-o - would write a picture to the terminal; redirect it to a file or a pipe");
    }
  }

  private List<Job> plan(List<String> models) {
    JobOptions options = JobFlags.read(spec);
    if (jobsFile == null) {
      return Inputs.jobs(models, requireNonNull(output), options);
    }
    try {
      byte[] lines =
          jobsFile.toString().equals("-") ? System.in.readAllBytes() : Files.readAllBytes(jobsFile);
      return JobsFile.jobs(
          lines, options, output == null ? null : JobOptions.path("output", output));
    } catch (IOException e) {
      throw ViewOptions.invalid("--jobs", jobsFile.toString(), "a file that can be read");
    }
  }

  /** Enough to keep every stage busy. More would only hold more models in memory. */
  private int defaultParallel() {
    return access.addresses() == 0
        ? Math.min(16, Runtime.getRuntime().availableProcessors() + 2)
        : Math.max(8, 4 * access.addresses());
  }

  private ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
