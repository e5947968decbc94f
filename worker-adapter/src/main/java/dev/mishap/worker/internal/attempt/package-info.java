/** Runs one attempt at a message, and tracks outages across attempts. Not API. */
@NullMarked
package dev.mishap.worker.internal.attempt;

import org.jspecify.annotations.NullMarked;
