/**
 * The uncaught-exception handler, the capture of logged exceptions, the end of the process, and the
 * heap reserve.
 */
@NullMarked
package dev.mishap.internal.process;

import org.jspecify.annotations.NullMarked;
