/** The {@code generate} command, which writes a component's exceptions. Not API. */
@NullMarked
package dev.mishap.tools.internal.generate;

import org.jspecify.annotations.NullMarked;
