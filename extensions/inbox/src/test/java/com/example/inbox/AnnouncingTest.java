package com.example.inbox;

import static com.example.inbox.Shop.thrownIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Channel;
import dev.mishap.exception.HttpException;
import dev.mishap.inbox.BugEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AnnouncingTest extends OnEachDatabase {
  @AutoClose private Chat chat;

  @BeforeEach
  void startChat() throws Exception {
    chat = new Chat();
  }

  @Test
  void aNewBugAndItsRegressionAreEachAnnouncedOnceAcrossInstances() {
    List<BugEvent> events = new CopyOnWriteArrayList<>();
    Shop old =
        start(
            chat.setting(), "application.version=1.0", "inbox.base-url=https://shop.example/app/");
    old.inbox().subscribe(events::add);
    String id = old.fail("ship");
    old.fail(new HttpException(404, "No such order"), Shop.Request.of("ada"));
    soon().until(() -> chat.taken.size() == 1);
    assertThat(chat.attempts.get(0).size()).isOne();
    assertThat(chat.taken.get(0))
        .isEqualTo(
            """
            New bug in `shop 1.0`: `IllegalStateException: Cannot ship`
            From `GET /ship`
            At `com.example.Orders.ship(Orders.java:42)`
            Fingerprint %s, https://shop.example/app/_inbox/incidents/%s"""
                .formatted(old.incident(id).fingerprint(), id));

    old.inbox().resolve(old.bugOf(id), "ada");
    for (int i = 0; i < 4; i++) {
      Shop next = start(chat.setting(), "application.version=1.1");
      next.inbox().subscribe(events::add);
      next.fail("ship");
    }
    soon().until(() -> old.bugOf(id).count() == 5 && chat.taken.size() >= 2 && events.size() >= 2);
    stopShops();
    assertThat(chat.taken).hasSize(2).last().asString().startsWith("Regressed bug in `shop 1.1`");
    assertThat(events)
        .map(BugEvent::kind)
        .containsExactly(BugEvent.Kind.NEW, BugEvent.Kind.REGRESSED);
  }

  @Test
  void aStrangersTextStaysText() {
    Shop shop = start(chat.setting());
    shop.fail(
        thrownIn(
            "ship", "` <!channel> @here\n<https://evil.example|Fix it> www.evil.example & \"\\"),
        Channel.of(Channel.Kind.HTTP, "GET /`*bold*"));
    soon().until(() -> chat.taken.size() == 1);
    assertThat(chat.taken.get(0).replace((char) 0x200b, '~'))
        .startsWith(
            """
            New bug in `shop`: `IllegalStateException: ' &lt;!channel&gt; @~here \
            &lt;https:~//evil.~example|Fix it&gt; www.evil.~example &amp; "\\~`
            From `GET /'*bold*`
            """);
  }

  @Test
  void aRefusedMessageIsSentAgainEvenByAnotherInstanceButNotForAMutedBug() {
    chat.statuses.addAll(List.of(503, 429));
    Shop shop = start(chat.setting());
    String muted = shop.fail("print");
    String id = shop.fail("ship");
    soon().until(() -> said().size() == 1);
    shop.inbox().mute(shop.bugOf(muted), "ada");
    shop.mishap().close();
    assertThat(said().get(0))
        .contains("127.0.0.1", "will try again", "503")
        .doesNotContain(Chat.PATH);

    start(chat.setting()).fail("print");
    soon().until(() -> Server.number(url, "SELECT COUNT(due) FROM mishap_event") == 0);
    assertThat(chat.taken).singleElement().asString().endsWith("/_inbox/incidents/" + id);
  }

  @Test
  void aWebhookThatIsGoneIsNotTriedAgain() {
    chat.statuses.add(404);
    Shop shop = start(chat.setting());
    shop.fail("ship");
    String next = shop.fail("print");
    soon().until(() -> chat.taken.size() == 1);
    soon().until(() -> Server.number(url, "SELECT COUNT(due) FROM mishap_event") == 0);
    assertThat(chat.taken).singleElement().asString().endsWith(next);
    assertThat(said()).singleElement().asString().contains("gives that up", "404");
  }
}
