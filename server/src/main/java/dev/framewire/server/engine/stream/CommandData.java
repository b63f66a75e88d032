package dev.framewire.server.engine.stream;

import dev.framewire.server.engine.stream.command.Payload;

/** A {@link Payload} that arrives from the network. */
public interface CommandData extends Payload {}
