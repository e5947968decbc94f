/** A worker for Jakarta Messaging. */
@NullMarked
package dev.mishap.worker.jms;

import org.jspecify.annotations.NullMarked;
