package dev.framewire.server.base;

/** A {@link FairQueue} lane whose tasks all work for one tenant. */
public interface TenantLane {
  String tenant();
}
