/** A worker for Apache Kafka. */
@NullMarked
package dev.mishap.worker.kafka;

import org.jspecify.annotations.NullMarked;
