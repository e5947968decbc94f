/** What waits in memory to be written. */
@NullMarked
package dev.mishap.inbox.internal.backlog;

import org.jspecify.annotations.NullMarked;
