package com.example.inbox;

import static com.example.inbox.Shop.thrownIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Channel;
import dev.mishap.Flow;
import dev.mishap.Stage;
import dev.mishap.exception.HttpException;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugQuery;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.IncidentQuery;
import dev.mishap.inbox.StoredIncident;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class QueriesTest extends OnEachDatabase {
  private Shop shop;

  @Test
  void incidentsAreFoundByEachOfTheirFacts() {
    shop =
        start(
            Inbox.create(),
            builder()
                .on(ArithmeticException.class, rule -> rule.code("PRICE.ZERO"))
                .push(
                    Stage.CLASSIFY,
                    incident -> {
                      incident.setTraceId("abc-" + incident.details().get("user"));
                      return Flow.CONTINUE;
                    }));
    String ada = fail(thrownIn("ship", "No van for 100% of order_7"), "ada");
    String bob = fail(thrownIn("ship", "No van for 1000 of order 7"), "bob");
    String price = fail(thrownIn("price", new ArithmeticException("/ by zero")), "ada");
    Shop stock = start("application.name=stock");
    String other = stock.fail("count");
    stock.mishap().flush();

    IncidentQuery all = IncidentQuery.all();
    assertThat(ids(all)).containsExactly(other, price, bob, ada);
    assertThat(ids(all.user("ada"))).containsExactly(price, ada);
    assertThat(ids(all.user("Ada"))).isEmpty();
    assertThat(ids(all.traceId(" ABC-BOB "))).containsExactly(bob);
    assertThat(ids(all.code("PRICE.ZERO"))).containsExactly(price);
    assertThat(ids(all.application("stock"))).containsExactly(other);
    assertThat(ids(all.bug(shop.bugOf(ada)))).containsExactly(bob, ada);
    assertThat(ids(all.bug(shop.bugOf(ada)).user("bob"))).containsExactly(bob);
    assertThat(ids(all.text("VAN /orders"))).containsExactly(bob, ada);
    assertThat(ids(all.text("100%"))).containsExactly(ada);
    assertThat(ids(all.text("order_7"))).containsExactly(ada);
    assertThat(ids(all.text("arithmetic"))).containsExactly(price);
    assertThat(ids(all.since(shop.incident(price).time()))).containsExactly(other, price);
    assertThat(ids(all.olderThan(price.toUpperCase(Locale.ROOT)).limit(1))).containsExactly(bob);
    assertThat(ids(all.upstreamIncident(other))).isEmpty();
  }

  @Test
  void bugsAreListedByCountRecencyStateApplicationPortAndRelease() {
    Shop old = start("application.version=1.0");
    old.fail("ship");
    old.fail("ship");
    old.fail("ship");
    pass(Duration.ofMinutes(1));
    String muted = old.fail("print");
    old.inbox().mute(old.bugOf(muted), "ada");
    shop = start("application.version=1.1");
    pass(Duration.ofMinutes(1));
    shop.fail(thrownIn("mail", "No stamp"), Channel.of(Channel.Kind.QUEUE, "mails"));
    shop.fail(thrownIn("mail", "No stamp"), Channel.of(Channel.Kind.QUEUE, "mails"));
    fail(thrownIn("find", new HttpException(404, "No such order")), "ada");
    pass(Duration.ofMinutes(1));
    shop.fail("ship");
    pass(Duration.ofMinutes(1));
    Shop stock = start("application.name=stock");
    stock.fail("ship");
    stock.mishap().flush();

    BugQuery all = BugQuery.all().application("shop");
    assertThat(methods(all)).containsExactly("ship", "find", "mail", "print");
    assertThat(methods(all.mostFrequentFirst().page(0, 2))).containsExactly("ship", "mail");
    assertThat(methods(all.newestFirst().page(1, 2))).containsExactly("mail", "print");
    assertThat(methods(all.state(Bug.State.MUTED, Bug.State.RESOLVED))).containsExactly("print");
    assertThat(methods(all.port(Channel.Kind.QUEUE))).containsExactly("mail");
    assertThat(methods(all.release("1.0"))).containsExactly("ship", "print");
    assertThat(methods(all.newIn("1.1"))).containsExactly("find", "mail");
    assertThat(methods(all.newIn("1.1").serverErrors())).containsExactly("mail");
    assertThat(methods(all.text("STAMP orders.mail"))).containsExactly("mail");
    assertThat(methods(all.seenSince(START.plusSeconds(182)))).containsExactly("ship");
    assertThat(shop.inbox().count(all.page(0, 1))).isEqualTo(4);
    assertThat(
            shop.inbox()
                .bugs(BugQuery.all().fingerprint(shop.inbox().bugs(all).get(0).fingerprint())))
        .map(bug -> bug.application() + " " + bug.count())
        .containsExactly("stock 1", "shop 4");
  }

  private String fail(Throwable thrown, String user) {
    pass(Duration.ofSeconds(1));
    String id = shop.fail(thrown, Shop.Request.of(user));
    pass(Duration.ofSeconds(1));
    return id;
  }

  private List<String> ids(IncidentQuery query) {
    return shop.inbox().incidents(query).stream().map(StoredIncident::id).toList();
  }

  private List<String> methods(BugQuery query) {
    List<String> methods = new ArrayList<>();
    shop.inbox().bugs(query).forEach(bug -> methods.add(bug.place().split("[.(]", -1)[3]));
    return methods;
  }
}
