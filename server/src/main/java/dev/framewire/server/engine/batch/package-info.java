/** Jobs: lists of views whose frames are sent in order. */
@NullMarked
package dev.framewire.server.engine.batch;

import org.jspecify.annotations.NullMarked;
