/** The webhook and the subscribers. */
@NullMarked
package dev.mishap.inbox.internal.announce;

import org.jspecify.annotations.NullMarked;
