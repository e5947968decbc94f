/** Retries a RabbitMQ or JMS message until it is handled, dead-lettered or discarded. Not API. */
@NullMarked
package dev.mishap.worker.internal.settle;

import org.jspecify.annotations.NullMarked;
