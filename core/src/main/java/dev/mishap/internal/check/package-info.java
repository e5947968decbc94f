/** Warns of settings, pages and message files that can never take effect. */
@NullMarked
package dev.mishap.internal.check;

import org.jspecify.annotations.NullMarked;
