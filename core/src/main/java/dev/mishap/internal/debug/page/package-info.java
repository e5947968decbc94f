/** The debug page, and the list of recent incidents. */
@NullMarked
package dev.mishap.internal.debug.page;

import org.jspecify.annotations.NullMarked;
