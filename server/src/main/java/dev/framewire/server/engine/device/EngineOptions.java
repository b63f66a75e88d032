package dev.framewire.server.engine.device;

import dev.framewire.server.base.Limits;
import dev.framewire.server.gl.Driver;
import dev.framewire.server.gl.GlApi;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * How an engine is set up.
 *
 * @param devices indices or UUIDs; if empty, all the hardware, or else the CPU's rasteriser
 * @param workers render threads on each device
 * @param framesInFlight of one job, between the start of drawing and the last byte
 * @param gpuPolicy gives every device a GPU's rendering choices, for tests and diagnosis
 * @param selfTest whether a device must draw a frame before it takes calls
 * @param hangTime how long a GL thread may be stuck before the engine counts as dead
 */
public record EngineOptions(
    List<String> devices,
    GlApi glApi,
    Driver driver,
    int workers,
    int framesInFlight,
    boolean requireGpu,
    boolean gpuPolicy,
    boolean selfTest,
    boolean allowShaders,
    Duration hangTime,
    Path assetFolder,
    Limits limits) {}
