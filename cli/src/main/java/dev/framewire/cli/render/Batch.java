package dev.framewire.cli.render;

import dev.framewire.cli.session.Session;
import dev.framewire.client.Environment;
import dev.framewire.client.Frame;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import dev.framewire.client.Warning;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Runs jobs side by side, so that one's upload and decoding overlap another's drawing. */
final class Batch {
  private static final int STOP_SECONDS = 2;

  private final Session session;
  private final boolean skipExisting;
  private final BatchReport report;
  private final LruCache<String, Scene> scenes = new LruCache<>();
  private final LruCache<Path, Environment> environments = new LruCache<>();

  Batch(Session session, boolean skipExisting, BatchReport report) {
    this.session = session;
    this.skipExisting = skipExisting;
    this.report = report;
  }

  /** Runs them all, and reports each in the order given. */
  void run(List<Job> jobs, int parallel) throws InterruptedException, ExecutionException {
    ExecutorService threads = Executors.newFixedThreadPool(parallel);
    // On Ctrl-C or SIGTERM, interrupted jobs cancel their calls and remove their partial files.
    var hook = new Thread(() -> stop(threads));
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      var outcomes = new ArrayDeque<Future<Outcome>>();
      for (Job job : jobs) {
        outcomes.add(threads.submit(() -> run(job)));
      }
      while (!outcomes.isEmpty()) {
        Outcome outcome = outcomes.remove().get();
        if (threads.isShutdown()) {
          return;
        }
        report.add(outcome);
      }
    } finally {
      if (!threads.isShutdown()) {
        Runtime.getRuntime().removeShutdownHook(hook);
        threads.shutdownNow();
      }
    }
  }

  private Outcome run(Job job) {
    var warnings = new LinkedHashSet<Warning>();
    var drawn = new AtomicInteger();
    try {
      if (job instanceof Job.Broken broken) {
        return new Outcome(job, broken.problem(), List.of(), false);
      }
      render(
          (Job.Ready) job,
          frame -> {
            warnings.addAll(frame.warnings());
            drawn.incrementAndGet();
            report.advance(1);
          });
      return new Outcome(job, null, List.copyOf(warnings), drawn.get() == 0);
    } catch (RuntimeException e) {
      return new Outcome(job, session.explain(e), List.copyOf(warnings), false);
    } finally {
      report.advance(job.pictures() - drawn.get());
    }
  }

  private void render(Job.Ready job, Consumer<Frame> done) {
    JobOptions options = job.options();
    List<Path> files = job.files();
    var wanted = new ArrayList<Integer>();
    for (int i = 0; i < files.size(); i++) {
      if (!skipExisting || !isThere(files.get(i))) {
        wanted.add(i);
      }
    }
    if (wanted.isEmpty()) {
      return;
    }
    View view = options.view();
    Path environment = options.environment();
    if (environment != null) {
      view = view.withEnvironment(environments.get(environment, () -> Environment.of(environment)));
    }
    List<View> views =
        options.turntable() == 0 ? List.of(view) : View.turntable(options.turntable(), view);
    Scene scene =
        scenes.get(
            job.model() + '\0' + options.assetRoot(),
            () -> options.open(session.client(), Path.of(job.model())));
    options.configure(scene).renderTo(pick(views, wanted), pick(files, wanted), done);
  }

  private static <T> List<T> pick(List<T> all, List<Integer> indices) {
    var picked = new ArrayList<T>();
    for (int index : indices) {
      picked.add(all.get(index));
    }
    return picked;
  }

  /** An empty file is what a crashed machine leaves, and no picture. */
  private static boolean isThere(Path file) {
    return Files.isRegularFile(file) && file.toFile().length() > 0;
  }

  private static void stop(ExecutorService threads) {
    threads.shutdownNow();
    try {
      threads.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
