package dev.framewire.cli.render;

import dev.framewire.cli.session.Session;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Runs jobs side by side, so that one's upload and decoding overlap another's drawing. */
final class Batch {
  private static final int STOP_SECONDS = 2;

  private final Models models;
  private final Buckets buckets;
  private final boolean skipExisting;
  private final BatchReport report;

  Batch(Session session, Buckets buckets, boolean skipExisting, BatchReport report) {
    models = new Models(session, buckets);
    this.buckets = buckets;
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
    if (job instanceof Job.Broken broken) {
      report.advance(job.pictures());
      return new Outcome(job, broken.problem(), List.of(), false, List.of(), Map.of());
    }
    return new JobRun((Job.Ready) job, models, buckets, report).run(skipExisting);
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
