/** Runs the three stages, and guards against re-entry and against logging twice. */
@NullMarked
package dev.mishap.internal.pipeline;

import org.jspecify.annotations.NullMarked;
