package dev.framewire.cli.render;

import com.google.gson.JsonObject;
import dev.framewire.cli.console.Json;
import dev.framewire.client.Scene;
import dev.framewire.client.View;
import dev.framewire.client.Warning;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Runs one job, on one thread. */
final class JobRun {
  private final Job.Ready job;
  private final Models models;
  private final Buckets buckets;
  private final BatchReport report;
  private final Set<Warning> warnings = new LinkedHashSet<>();
  private final Map<Integer, JsonObject> cameras = new HashMap<>();
  private List<Path> files;

  /** How far the job has moved the progress bar. */
  private int shown;

  JobRun(Job.Ready job, Models models, Buckets buckets, BatchReport report) {
    this.job = job;
    this.models = models;
    this.buckets = buckets;
    this.report = report;
    files = job.files();
  }

  Outcome run(boolean skipExisting) {
    try (var temporary = new TemporaryFolder()) {
      var outputs = new Outputs(buckets, temporary);
      List<Integer> wanted =
          IntStream.range(0, files.size())
              .filter(i -> !skipExisting || job.isOpenEnded() || !outputs.exists(files.get(i)))
              .boxed()
              .toList();
      if (!wanted.isEmpty()) {
        render(models.open(job.model(), job.options(), temporary), wanted, outputs);
      }
      return new Outcome(job, null, List.copyOf(warnings), wanted.isEmpty(), files, cameras);
    } catch (RuntimeException e) {
      return new Outcome(
          job,
          models.explain(job.model(), job.options(), e),
          List.copyOf(warnings),
          false,
          files,
          cameras);
    } finally {
      show(job.pictures());
    }
  }

  private void render(Scene scene, List<Integer> wanted, Outputs outputs) {
    JobOptions options = job.options();
    View first =
        options.environment() == null
            ? options.view()
            : options.view().withEnvironment(models.environment(options.environment()));
    List<View> all =
        options.turntable() == 0 ? List.of(first) : View.turntable(options.turntable(), first);
    // The pictures of a clip or a played animation depend on their places in the whole job.
    boolean whole = first.plays() || first.format().isClip();
    scene
        .withProgress(
            progress ->
                show(
                    (int)
                        ((long) job.pictures()
                            * progress.framesDone()
                            / Math.max(1, progress.framesTotal()))))
        .renderTo(
            whole ? all : wanted.stream().map(all::get).toList(),
            (index, count) -> {
              if (job.isOpenEnded() && files.size() != count) {
                files = job.files(count);
              }
              return outputs.stage(files.get(whole ? index : wanted.get(index)));
            },
            frame -> {
              int index = whole ? frame.index() : wanted.get(frame.index());
              outputs.publish(files.get(index), frame.format());
              warnings.addAll(frame.warnings());
              frame
                  .intrinsics()
                  .ifPresent(
                      intrinsics -> cameras.put(index, Json.camera(frame.pose(), intrinsics)));
            });
  }

  private void show(int pictures) {
    if (pictures > shown) {
      report.advance(pictures - shown);
      shown = pictures;
    }
  }
}
