/** A Java agent that records the values of arguments and local variables as an exception passes. */
@NullMarked
package dev.mishap.agent;

import org.jspecify.annotations.NullMarked;
