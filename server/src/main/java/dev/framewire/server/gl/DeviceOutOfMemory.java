package dev.framewire.server.gl;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Reason;

/** The driver refused an allocation. Freeing cached objects may help. */
public final class DeviceOutOfMemory extends Failure {
  private static final long serialVersionUID = 1;

  public DeviceOutOfMemory() {
    super(Reason.OVERLOADED, "the device is out of memory");
  }
}
