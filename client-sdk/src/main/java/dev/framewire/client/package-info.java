/** The Java SDK for Framewire servers. Start at {@link dev.framewire.client.FramewireClient}. */
@NullMarked
package dev.framewire.client;

import org.jspecify.annotations.NullMarked;
