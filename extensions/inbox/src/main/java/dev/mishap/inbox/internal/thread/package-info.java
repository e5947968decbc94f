/** The threads that do the inbox's work in the background. */
@NullMarked
package dev.mishap.inbox.internal.thread;

import org.jspecify.annotations.NullMarked;
