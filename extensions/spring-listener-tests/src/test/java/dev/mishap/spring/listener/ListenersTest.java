package dev.mishap.spring.listener;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** Runs each contract on each Spring Boot, against one set of brokers. */
@Tag("ci")
class ListenersTest {
  private static final Brokers BROKERS = new Brokers();

  @BeforeAll
  static void startBrokers(@TempDir Path folder) throws Exception {
    BROKERS.start(folder);
  }

  @AfterAll
  static void stopBrokers() throws Exception {
    BROKERS.stop();
  }

  @Nested
  class DefaultModeOnOldestBoot extends DefaultModeContract {
    DefaultModeOnOldestBoot() {
      super(BROKERS, Boot.OLDEST);
    }
  }

  @Nested
  class RulesOnOldestBoot extends RulesContract {
    RulesOnOldestBoot() {
      super(BROKERS, Boot.OLDEST);
    }
  }

  @Nested
  class DefaultModeOnNewestBoot extends DefaultModeContract {
    DefaultModeOnNewestBoot() {
      super(BROKERS, Boot.NEWEST);
    }
  }

  @Nested
  class RulesOnNewestBoot extends RulesContract {
    RulesOnNewestBoot() {
      super(BROKERS, Boot.NEWEST);
    }
  }

  @Nested
  class InboxOnNewestBoot extends InboxContract {
    InboxOnNewestBoot() {
      super(BROKERS, Boot.NEWEST);
    }
  }
}
