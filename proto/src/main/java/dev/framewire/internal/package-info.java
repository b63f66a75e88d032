/** What the server and the SDK must do alike. Not an API: any release may change it. */
@NullMarked
package dev.framewire.internal;

import org.jspecify.annotations.NullMarked;
