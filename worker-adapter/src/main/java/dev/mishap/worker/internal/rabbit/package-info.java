/** Consumes, dead-letters and replays through RabbitMQ's client. Not API. */
@NullMarked
package dev.mishap.worker.internal.rabbit;

import org.jspecify.annotations.NullMarked;
