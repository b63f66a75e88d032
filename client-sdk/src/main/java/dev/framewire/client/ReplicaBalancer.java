package dev.framewire.client;

import static java.util.Objects.requireNonNull;

import io.grpc.ConnectivityState;
import io.grpc.ConnectivityStateInfo;
import io.grpc.EquivalentAddressGroup;
import io.grpc.LoadBalancer;
import io.grpc.LoadBalancerProvider;
import io.grpc.Status;
import io.grpc.SynchronizationContext;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The gRPC balancing policy: keeps a connection to every resolved address, and lets each call's
 * {@link Route} choose among those that are up. gRPC calls it in the channel's synchronisation
 * context.
 */
final class ReplicaBalancer extends LoadBalancer {
  static final String POLICY = "framewire_scene_affinity";

  /**
   * How long the first calls wait for the slower replicas, so that each scene starts at the replica
   * that its hash picks.
   */
  private static final int GRACE_MILLIS = 250;

  /** For a peer that accepts the connection and then says nothing. */
  private static final int HANDSHAKE_SECONDS = 10;

  private final Helper helper;
  private final Map<List<SocketAddress>, Endpoint> endpoints = new LinkedHashMap<>();
  private boolean starting = true;

  private ReplicaBalancer(Helper helper) {
    this.helper = helper;
  }

  @Override
  public Status acceptResolvedAddresses(ResolvedAddresses resolved) {
    if (resolved.getAddresses().isEmpty()) {
      Status none = Status.UNAVAILABLE.withDescription("the name has no addresses");
      handleNameResolutionError(none);
      return none;
    }
    if (endpoints.isEmpty() && resolved.getAddresses().size() > 1) {
      later(
          GRACE_MILLIS,
          () -> {
            starting = false;
            publish();
          });
    }
    var gone = new HashSet<>(endpoints.keySet());
    for (EquivalentAddressGroup group : resolved.getAddresses()) {
      gone.remove(group.getAddresses());
      if (!endpoints.containsKey(group.getAddresses())) {
        endpoints.put(group.getAddresses(), new Endpoint(group));
      }
    }
    for (List<SocketAddress> addresses : gone) {
      requireNonNull(endpoints.remove(addresses)).close();
    }
    publish();
    return Status.OK;
  }

  @Override
  public void handleNameResolutionError(Status error) {
    // A DNS failure does not drop the replicas that are already known.
    if (endpoints.isEmpty()) {
      fail(error);
    }
  }

  @Override
  public void shutdown() {
    endpoints.values().forEach(Endpoint::close);
    endpoints.clear();
  }

  private void publish() {
    var ready = new ArrayList<Replica>();
    boolean connecting = false;
    Status error = null;
    for (Endpoint link : endpoints.values()) {
      if (link.ready) {
        ready.add(link.replica);
      } else if (link.error == null) {
        connecting = true;
      } else if (error == null) {
        error = link.error;
      }
    }
    if (connecting && (starting || ready.isEmpty())) {
      helper.updateBalancingState(
          ConnectivityState.CONNECTING, new FixedResultPicker(PickResult.withNoResult()));
    } else if (!ready.isEmpty()) {
      starting = false;
      helper.updateBalancingState(ConnectivityState.READY, new Picker(ready));
    } else if (error != null) {
      fail(error);
    }
  }

  private void fail(Status error) {
    helper.updateBalancingState(
        ConnectivityState.TRANSIENT_FAILURE, new FixedResultPicker(PickResult.withError(error)));
  }

  private SynchronizationContext.ScheduledHandle later(long millis, Runnable task) {
    return helper
        .getSynchronizationContext()
        .schedule(task, millis, TimeUnit.MILLISECONDS, helper.getScheduledExecutorService());
  }

  /** The state of the connection to one replica. */
  private final class Endpoint implements SubchannelStateListener {
    private final Replica replica;
    private boolean ready;
    private boolean closed;

    /** Stays until the replica is up again, so that no call waits for a hopeless reconnection. */
    private @Nullable Status error;

    private SynchronizationContext.@Nullable ScheduledHandle handshake;

    Endpoint(EquivalentAddressGroup group) {
      Subchannel subchannel =
          helper.createSubchannel(CreateSubchannelArgs.newBuilder().setAddresses(group).build());
      replica = new Replica(subchannel, group.getAddresses());
      subchannel.start(this);
      subchannel.requestConnection();
    }

    @Override
    public void onSubchannelState(ConnectivityStateInfo info) {
      if (closed) {
        return;
      }
      cancelHandshake();
      ready = info.getState() == ConnectivityState.READY;
      switch (info.getState()) {
        case READY -> error = null;
        case CONNECTING -> handshake = later(HANDSHAKE_SECONDS * 1000L, this::giveUp);
        case TRANSIENT_FAILURE -> {
          error = info.getStatus();
          helper.refreshNameResolution();
        }
        case IDLE -> {
          helper.refreshNameResolution();
          replica.subchannel().requestConnection();
        }
        case SHUTDOWN -> closed = true;
      }
      publish();
    }

    void close() {
      closed = true;
      cancelHandshake();
      replica.subchannel().shutdown();
    }

    /** Only a new subchannel makes a new connection while the old one still hangs. */
    private void giveUp() {
      EquivalentAddressGroup group = replica.subchannel().getAddresses();
      close();
      var next = new Endpoint(group);
      next.error =
          Status.UNAVAILABLE.withDescription("no answer in " + HANDSHAKE_SECONDS + " seconds");
      endpoints.put(group.getAddresses(), next);
      publish();
    }

    private void cancelHandshake() {
      if (handshake != null) {
        handshake.cancel();
      }
    }
  }

  private static final class Picker extends SubchannelPicker {
    private final List<Replica> ready;

    Picker(List<Replica> ready) {
      this.ready = List.copyOf(ready);
    }

    @Override
    public PickResult pickSubchannel(PickSubchannelArgs args) {
      Route route = args.getCallOptions().getOption(Route.KEY);
      Replica replica = (route == null ? Route.any() : route).choose(ready);
      return PickResult.withSubchannel(replica.subchannel(), replica);
    }
  }

  /** Makes the policy known to gRPC. */
  static final class Provider extends LoadBalancerProvider {
    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public int getPriority() {
      return 5;
    }

    @Override
    public String getPolicyName() {
      return POLICY;
    }

    @Override
    public LoadBalancer newLoadBalancer(Helper helper) {
      return new ReplicaBalancer(helper);
    }
  }
}
