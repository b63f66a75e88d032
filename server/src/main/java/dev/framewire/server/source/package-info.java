/** Reads models from the folders and S3 buckets that the operator has named. */
@NullMarked
package dev.framewire.server.source;

import org.jspecify.annotations.NullMarked;
