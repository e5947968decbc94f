/** Finds the source of a frame. Used in debug mode only. */
@NullMarked
package dev.mishap.internal.debug.source;

import org.jspecify.annotations.NullMarked;
