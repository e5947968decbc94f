package dev.mishap.worker.internal.kafka.client;

import java.util.Map;

/**
 * How a producer compresses and batches records. A topic's size limit applies to a batch after
 * compression.
 */
public enum Compression {
  /** As the user's configuration says, for as long as nothing goes wrong. */
  USUAL,
  PLAIN,
  GZIP,
  ZSTD;

  /**
   * Returns the producer's settings. All but {@link #USUAL} turn batching off, so that a refusal
   * concerns just one record.
   */
  Map<String, Object> settings() {
    return switch (this) {
      case USUAL -> Map.of();
      case PLAIN -> Map.of("batch.size", 0, "compression.type", "none");
      case GZIP -> Map.of("batch.size", 0, "compression.type", "gzip", "compression.gzip.level", 9);
      case ZSTD ->
          Map.of("batch.size", 0, "compression.type", "zstd", "compression.zstd.level", 15);
    };
  }
}
