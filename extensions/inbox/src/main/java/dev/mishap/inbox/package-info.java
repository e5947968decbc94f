/**
 * Keeps incidents in a database, and groups them into bugs. Start at {@link
 * dev.mishap.inbox.Inbox}.
 */
@NullMarked
package dev.mishap.inbox;

import org.jspecify.annotations.NullMarked;
