/** Writes to whichever logging back end there is, or to standard error if there is none. */
@NullMarked
package dev.mishap.internal.log;

import org.jspecify.annotations.NullMarked;
