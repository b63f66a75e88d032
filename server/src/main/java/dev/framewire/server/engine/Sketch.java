package dev.framewire.server.engine;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Region;
import dev.framewire.server.render.FramePlan;
import dev.framewire.server.render.Resources;

/**
 * A region of a frame that a worker is to draw.
 *
 * @param resources stay pinned until the drawing has ended, well or not
 * @param timings is charged with the time on the render thread
 */
public record Sketch(
    Object lane,
    Cancellation cancellation,
    FramePlan plan,
    Resources resources,
    Region region,
    Timings timings) {}
