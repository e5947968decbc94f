/** The pipeline and its configuration. Start at {@link dev.mishap.Mishap}. */
@NullMarked
package dev.mishap;

import org.jspecify.annotations.NullMarked;
