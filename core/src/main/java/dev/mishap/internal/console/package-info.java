/** Lays out reports for a terminal. */
@NullMarked
package dev.mishap.internal.console;

import org.jspecify.annotations.NullMarked;
