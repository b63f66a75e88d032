package dev.framewire.server.engine.device;

import dev.framewire.server.transfer.BufferPool;
import java.util.stream.Stream;

/** The pixel buffers of one direction. */
public record PoolUsage(int leases, long leasedBytes, long idleBytes) {
  public static PoolUsage of(Stream<BufferPool> pools) {
    return pools
        .map(pool -> new PoolUsage(pool.leases(), pool.leasedBytes(), pool.idleBytes()))
        .reduce(
            new PoolUsage(0, 0, 0),
            (a, b) ->
                new PoolUsage(
                    a.leases + b.leases, a.leasedBytes + b.leasedBytes, a.idleBytes + b.idleBytes));
  }
}
