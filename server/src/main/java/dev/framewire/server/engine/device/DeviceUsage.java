package dev.framewire.server.engine.device;

import dev.framewire.server.engine.cache.CacheUsage;

/**
 * One device.
 *
 * @param bytes the estimated memory of all its GL objects
 * @param earlyFences transfers that were found unfinished after their fence
 * @param resources geometry, textures, programs, prefiltered environments and render targets
 */
public record DeviceUsage(
    int index,
    long objects,
    long bytes,
    long earlyFences,
    CacheUsage resources,
    PoolUsage pack,
    PoolUsage unpack) {}
