/** The debug page, and the list of recent incidents. */
@NullMarked
package dev.mishap.internal.page;

import org.jspecify.annotations.NullMarked;
