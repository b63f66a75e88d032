package dev.framewire.bench;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Some processes of another renderer, which share jobs as each becomes free. A job has a {@code
 * model}, an {@code output}, a {@code width} and a {@code height}, and for an orbit a {@code theta}
 * and a {@code radius}. {@link Dataset} has further fields.
 */
final class Peer implements AutoCloseable {
  /** The jobs of one round, which are made before its clock starts. */
  interface Rounds {
    List<Map<String, Object>> jobs(int round) throws Exception;
  }

  private static final int TRIAL_JOBS = 12;

  private final String name;
  private final List<Process> processes = new ArrayList<>();
  private final AtomicLong peakKibibytes = new AtomicLong();
  private final Site site;

  Peer(Site site, String name) {
    this.site = site;
    this.name = name;
  }

  /**
   * A peer's jobs a second, with the warm-ups and rounds that we get. A short trial first finds its
   * best number of processes, from one to one more than the cores.
   */
  static double rate(Site site, String name, int warmUps, int rounds, Rounds work)
      throws Exception {
    try (var peer = new Peer(site, name)) {
      int best = 0;
      double bestRate = 0;
      List<Map<String, Object>> trial = work.jobs(-1).subList(0, TRIAL_JOBS);
      for (int count = 1; count <= Runtime.getRuntime().availableProcessors() + 1; count++) {
        peer.add(trial);
        List<Map<String, Object>> jobs =
            Collections.nCopies(count, trial).stream().flatMap(List::stream).toList();
        double rate = jobs.size() / Measure.seconds(() -> peer.run(jobs));
        best = rate > bestRate ? count : best;
        bestRate = Math.max(rate, bestRate);
      }
      peer.keep(best);
      List<Double> rates = new ArrayList<>();
      for (int round = 0; round < warmUps + rounds; round++) {
        List<Map<String, Object>> jobs = work.jobs(round);
        rates.add(jobs.size() / Measure.seconds(() -> peer.run(jobs)));
        peer.check(jobs);
      }
      double rate = Measure.typical(rates.subList(warmUps, rates.size()));
      site.note("%s: %.2f a second, in %d processes", name, rate, best);
      return rate;
    }
  }

  static Map<String, Object> thumbnail(Path model, Path output) {
    return Map.of(
        "model", model.toString(), "output", output.toString(), "width", 512, "height", 512);
  }

  /** Starts one more process, and warms it up. */
  void add(List<Map<String, Object>> warmUp) throws IOException {
    Process process =
        new ProcessBuilder(site.script("bench/peers/run"), name)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    processes.add(process);
    serve(process, new ArrayDeque<>(warmUp));
  }

  void run(List<Map<String, Object>> jobs) throws Exception {
    Queue<Map<String, Object>> queue = new ConcurrentLinkedQueue<>(jobs);
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<Boolean> done :
          threads.invokeAll(
              processes.stream()
                  .<Callable<Boolean>>map(process -> () -> serve(process, queue))
                  .toList())) {
        done.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  /** Its pictures must pass the check that ours do. */
  void check(List<Map<String, Object>> jobs) throws IOException {
    for (Map<String, Object> job : jobs) {
      if (job.get("output") instanceof String output) {
        Pictures.checkShowsModel(name, Path.of(output));
      }
    }
  }

  /** Of the largest job so far, for a peer that starts a process for each. */
  double peakMebibytes() {
    return peakKibibytes.get() / 1024.0;
  }

  @Override
  public void close() throws IOException {
    keep(0);
  }

  private void keep(int count) throws IOException {
    while (processes.size() > count) {
      Process process = processes.remove(processes.size() - 1);
      process.getOutputStream().close();
      process.onExit().join();
    }
  }

  private boolean serve(Process process, Queue<Map<String, Object>> jobs) throws IOException {
    for (Map<String, Object> job = jobs.poll(); job != null; job = jobs.poll()) {
      process.outputWriter().append(new Gson().toJson(job)).append('\n').flush();
      String answer = Objects.requireNonNullElse(process.inputReader().readLine(), "");
      Spoiled.unless(answer.matches("[0-9]+"), name + " has failed: " + answer);
      peakKibibytes.accumulateAndGet(Long.parseLong(answer), Math::max);
    }
    return true;
  }
}
