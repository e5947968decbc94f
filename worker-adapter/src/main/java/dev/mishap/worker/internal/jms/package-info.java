/** Receives, dead-letters and replays through Jakarta Messaging. Not API. */
@NullMarked
package dev.mishap.worker.internal.jms;

import org.jspecify.annotations.NullMarked;
