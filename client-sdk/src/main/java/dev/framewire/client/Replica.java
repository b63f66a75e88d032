package dev.framewire.client;

import io.grpc.ClientStreamTracer;
import io.grpc.LoadBalancer;
import io.grpc.Metadata;
import io.grpc.Status;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** One server behind the client's addresses, and the load that this client has put on it. */
final class Replica extends ClientStreamTracer.Factory {
  private final LoadBalancer.Subchannel subchannel;
  private final long identity;
  private final AtomicInteger calls = new AtomicInteger();
  private volatile long avoidedUntil = System.nanoTime();

  Replica(LoadBalancer.Subchannel subchannel, List<SocketAddress> addresses) {
    this.subchannel = subchannel;
    identity = mix(addresses.hashCode());
  }

  LoadBalancer.Subchannel subchannel() {
    return subchannel;
  }

  /** The scene's rank here, for rendezvous hashing. Every client computes the same. */
  long rank(long scene) {
    return mix(identity ^ scene);
  }

  int calls() {
    return calls.get();
  }

  void avoid(long nanos) {
    avoidedUntil = System.nanoTime() + nanos;
  }

  boolean isAvoided() {
    return System.nanoTime() - avoidedUntil < 0;
  }

  @Override
  public ClientStreamTracer newClientStreamTracer(
      ClientStreamTracer.StreamInfo info, Metadata headers) {
    calls.incrementAndGet();
    return new ClientStreamTracer() {
      @Override
      public void streamClosed(Status status) {
        calls.decrementAndGet();
      }
    };
  }

  /** The finaliser of SplitMix64. */
  private static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }
}
