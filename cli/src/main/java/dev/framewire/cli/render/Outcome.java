package dev.framewire.cli.render;

import dev.framewire.cli.console.Problem;
import dev.framewire.client.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended.
 *
 * @param problem null if it went well
 * @param skipped true if its pictures were there already
 */
record Outcome(Job job, @Nullable Problem problem, List<Warning> warnings, boolean skipped) {}
