package dev.framewire.server.engine;

import dev.framewire.server.transfer.BufferPool;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the engine holds at one moment.
 *
 * @param calls that are open, render streams aside
 * @param queued calls that wait for a turn
 * @param queueSeconds how long the oldest of those has waited
 */
public record Usage(
    int calls,
    int streams,
    int queued,
    double queueSeconds,
    long assetBytes,
    Cache scenes,
    Cache environments,
    List<OfDevice> devices) {

  /** True if no call, pin or pixel buffer is in use. */
  public boolean isIdle() {
    return calls + streams + queued + scenes.pinned + environments.pinned + resources().pinned == 0
        && devices.stream().allMatch(device -> device.pack.leases + device.unpack.leases == 0);
  }

  /** The caches of all the devices. */
  public Cache resources() {
    return devices.stream()
        .map(OfDevice::resources)
        .reduce(
            new Cache(0, 0, 0, 0),
            (a, b) ->
                new Cache(
                    a.bytes + b.bytes, a.pinned + b.pinned, a.hits + b.hits, a.misses + b.misses));
  }

  /** A cache. Hits and misses count from its start. */
  public record Cache(long bytes, int pinned, long hits, long misses) {}

  /** The pixel buffers of one direction. */
  public record Pool(int leases, long leasedBytes, long idleBytes) {
    static Pool of(Stream<BufferPool> pools) {
      return pools
          .map(pool -> new Pool(pool.leases(), pool.leasedBytes(), pool.idleBytes()))
          .reduce(
              new Pool(0, 0, 0),
              (a, b) ->
                  new Pool(
                      a.leases + b.leases,
                      a.leasedBytes + b.leasedBytes,
                      a.idleBytes + b.idleBytes));
    }
  }

  /**
   * One device.
   *
   * @param bytes the estimated memory of all its GL objects
   * @param resources geometry, textures, programs and prefiltered environments
   */
  public record OfDevice(
      int index, long objects, long bytes, Cache resources, Pool pack, Pool unpack) {}
}
