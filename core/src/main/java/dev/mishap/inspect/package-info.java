/** The snapshot of a throwable: bounded, masked, and safe to read whatever the throwable does. */
@NullMarked
package dev.mishap.inspect;

import org.jspecify.annotations.NullMarked;
