/** The uncaught-exception handler, the end of the process, and the heap reserve. */
@NullMarked
package dev.mishap.internal.process;

import org.jspecify.annotations.NullMarked;
