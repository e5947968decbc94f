/** Advice for the failures that every Java developer meets. */
@NullMarked
package dev.mishap.internal.hints;

import org.jspecify.annotations.NullMarked;
