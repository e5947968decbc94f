package dev.mishap.worker;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;

/** All that holds for RabbitMQ's classic queues holds for its quorum queues. */
@Tag("ci")
class QuorumWorkerTest extends RabbitWorkerTest {
  @Override
  RabbitBroker create(Path folder) {
    return new RabbitBroker(folder, RabbitBroker.QUORUM, "").newest();
  }
}
