/** A worker for RabbitMQ. */
@NullMarked
package dev.mishap.worker.rabbit;

import org.jspecify.annotations.NullMarked;
