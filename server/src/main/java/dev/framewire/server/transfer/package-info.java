/**
 * Moves bytes to and from a device: pixel layouts and their bounds rules, and the pools of fenced
 * pixel buffers.
 */
@NullMarked
package dev.framewire.server.transfer;

import org.jspecify.annotations.NullMarked;
