/** Decides who may call: bearer tokens and TLS, both read again when their files change. */
@NullMarked
package dev.framewire.server.access;

import org.jspecify.annotations.NullMarked;
