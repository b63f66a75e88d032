/** Native memory, and C libraries of the operating system. */
@NullMarked
package dev.framewire.server.codec.ffi;

import org.jspecify.annotations.NullMarked;
