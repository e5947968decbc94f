/** Reports the failures of runners, and of {@code @Async} and {@code @Scheduled} methods. */
@NullMarked
package dev.mishap.spring.internal.task;

import org.jspecify.annotations.NullMarked;
