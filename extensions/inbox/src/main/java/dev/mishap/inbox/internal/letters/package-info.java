/** Counts, replays and discards the dead letters of a bug. */
@NullMarked
package dev.mishap.inbox.internal.letters;

import org.jspecify.annotations.NullMarked;
