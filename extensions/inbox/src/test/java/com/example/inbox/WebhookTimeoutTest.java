package com.example.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Registration;
import dev.mishap.inbox.BugEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class WebhookTimeoutTest extends InboxFixture {
  @Tag("ci")
  @Test
  void aWebhookThatHangsHoldsUpNothingElseAndIsTriedAgain() throws Exception {
    url = Server.of("sqlite").create();
    try (Chat chat = new Chat()) {
      chat.statuses.add(Chat.SILENCE);
      List<BugEvent> events = new CopyOnWriteArrayList<>();
      Shop shop = start(chat.setting());
      shop.fail("ship");
      soon().until(() -> chat.attempts.size() == 1);
      try (Registration subscription = shop.inbox().subscribe(events::add)) {
        shop.fail("print");
        soon().until(() -> events.size() == 1);
      }
      shop.fail("mail");
      soon().until(() -> chat.taken.size() == 3);
      assertThat(events).hasSize(1);
      assertThat(said()).singleElement().asString().contains("timed out");
    }
  }
}
