/** Reports the failures that executors and futures keep to themselves. */
@NullMarked
package dev.mishap.concurrent;

import org.jspecify.annotations.NullMarked;
