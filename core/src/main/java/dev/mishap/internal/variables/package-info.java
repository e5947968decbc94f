/** Fetches the values that mishap-agent recorded, and masks them. */
@NullMarked
package dev.mishap.internal.variables;

import org.jspecify.annotations.NullMarked;
