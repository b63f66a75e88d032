package dev.framewire.client;

import dev.framewire.v1.Command;
import java.util.List;

/** A command to send to a new server, and the files that go before it. */
record Replay(Command command, List<Asset> files) {
  Replay(Command.Builder command) {
    this(command.build(), List.of());
  }
}
