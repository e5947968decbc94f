/** What debug mode adds, and the hints, which a console shows in production too. */
@NullMarked
package dev.mishap.internal.debug;

import org.jspecify.annotations.NullMarked;
