/** Decides what a failure means: rules, defaults and message files. */
@NullMarked
package dev.mishap.internal.classify;

import org.jspecify.annotations.NullMarked;
