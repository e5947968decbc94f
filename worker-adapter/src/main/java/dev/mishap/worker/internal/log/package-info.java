/** Writes a worker's warnings that are not incidents. Not API. */
@NullMarked
package dev.mishap.worker.internal.log;

import org.jspecify.annotations.NullMarked;
