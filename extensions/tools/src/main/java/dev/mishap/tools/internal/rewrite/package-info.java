/** The {@code rewrite} command, which makes a component throw its own exceptions. Not API. */
@NullMarked
package dev.mishap.tools.internal.rewrite;

import org.jspecify.annotations.NullMarked;
