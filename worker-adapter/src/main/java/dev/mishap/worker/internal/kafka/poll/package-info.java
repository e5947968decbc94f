/** The Kafka worker's loop, which polls, handles each partition's records and commits. Not API. */
@NullMarked
package dev.mishap.worker.internal.kafka.poll;

import org.jspecify.annotations.NullMarked;
