/** Follows one request, message, command or task while it runs. */
@NullMarked
package dev.mishap.internal.work;

import org.jspecify.annotations.NullMarked;
