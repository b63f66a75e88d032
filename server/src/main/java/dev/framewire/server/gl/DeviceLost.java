package dev.framewire.server.gl;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;

/** The device was reset or closed, and every object of its share group is gone. */
public final class DeviceLost extends Failure {
  private static final long serialVersionUID = 1;

  public DeviceLost() {
    super(Reason.UNAVAILABLE, "the device's context was lost");
  }
}
