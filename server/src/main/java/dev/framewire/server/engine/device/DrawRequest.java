package dev.framewire.server.engine.device;

import dev.framewire.server.base.Cancellation;
import dev.framewire.server.base.Region;
import dev.framewire.server.engine.schedule.Timings;
import dev.framewire.server.render.device.Resources;
import dev.framewire.server.render.pass.FramePlan;

/**
 * A region of a frame that a worker is to draw.
 *
 * @param resources stay pinned until the drawing has finished or failed
 * @param timings is charged with the time on the render thread
 */
public record DrawRequest(
    Object lane,
    Cancellation cancellation,
    FramePlan plan,
    Resources resources,
    Region region,
    Timings timings) {}
