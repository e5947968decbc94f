/** The ready-made rules that {@code mishap.presets} turns on. */
@NullMarked
package dev.mishap.internal.preset;

import org.jspecify.annotations.NullMarked;
