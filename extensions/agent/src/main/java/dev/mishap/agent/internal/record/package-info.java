/** Keeps the values that belong to each throwable, and matches them to its frames. */
@NullMarked
package dev.mishap.agent.internal.record;

import org.jspecify.annotations.NullMarked;
