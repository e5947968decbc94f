/** Copies objects into bounded plain data, without running any of the application's code. */
@NullMarked
package dev.mishap.agent.internal.copy;

import org.jspecify.annotations.NullMarked;
