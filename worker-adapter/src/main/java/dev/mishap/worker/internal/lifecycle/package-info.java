/** Starts, reconnects and stops a worker, and holds the worker's state. Not API. */
@NullMarked
package dev.mishap.worker.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
