/** Configures Kafka's clients, and reads and writes raw records through them. Not API. */
@NullMarked
package dev.mishap.worker.internal.kafka.client;

import org.jspecify.annotations.NullMarked;
