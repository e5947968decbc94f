/** Lists and replays Kafka's dead letters. Not API. */
@NullMarked
package dev.mishap.worker.internal.kafka.replay;

import org.jspecify.annotations.NullMarked;
