package dev.framewire.server.importer;

import java.nio.ByteBuffer;

/** The model file that a reader works on, and what it needs around it. */
record ModelInput(String name, ByteBuffer bytes, SideFiles files, Budget budget) {}
