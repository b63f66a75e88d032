package dev.framewire.cli.render;

import com.google.gson.JsonObject;
import dev.framewire.cli.console.Problem;
import dev.framewire.client.Warning;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended.
 *
 * @param problem null if it went well
 * @param skipped true if its pictures were there already
 * @param files the job's outputs; none for a job that could not be read
 * @param cameras the JSON of each perspective picture's camera, by the index of its file
 */
record Outcome(
    Job job,
    @Nullable Problem problem,
    List<Warning> warnings,
    boolean skipped,
    List<Path> files,
    Map<Integer, JsonObject> cameras) {}
