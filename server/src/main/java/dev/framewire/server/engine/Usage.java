package dev.framewire.server.engine;

import dev.framewire.server.engine.cache.CacheUsage;
import dev.framewire.server.engine.device.DeviceUsage;
import java.util.List;

/**
 * What the engine holds at one moment.
 *
 * @param calls that are open, render streams aside
 * @param queued calls that wait for a scheduling slot
 * @param queueSeconds how long the oldest of those has waited
 */
public record Usage(
    int calls,
    int streams,
    int queued,
    double queueSeconds,
    long assetBytes,
    CacheUsage scenes,
    CacheUsage environments,
    List<DeviceUsage> devices) {

  /** True if no call, pin or pixel buffer is in use. */
  public boolean isIdle() {
    return calls + streams + queued + scenes.pinned() + environments.pinned() + resources().pinned()
            == 0
        && devices.stream()
            .allMatch(device -> device.pack().leases() + device.unpack().leases() == 0);
  }

  /** The caches of all the devices. */
  public CacheUsage resources() {
    return devices.stream()
        .map(DeviceUsage::resources)
        .reduce(
            new CacheUsage(0, 0, 0, 0),
            (a, b) ->
                new CacheUsage(
                    a.bytes() + b.bytes(),
                    a.pinned() + b.pinned(),
                    a.hits() + b.hits(),
                    a.misses() + b.misses()));
  }
}
