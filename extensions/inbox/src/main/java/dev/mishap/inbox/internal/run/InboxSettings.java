package dev.mishap.inbox.internal.run;

import dev.mishap.IncidentStore;
import dev.mishap.inbox.internal.announce.Webhook;
import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Database;
import dev.mishap.inbox.internal.store.Application;
import org.jspecify.annotations.Nullable;

/** Makes the inbox's parts from its settings, or throws IllegalArgumentException. */
final class InboxSettings {
  private static final String WEBHOOK = "mishap.inbox.webhook";
  private static final String BASE_URL = "mishap.inbox.base-url";

  private InboxSettings() {}

  static Database database(IncidentStore.Host host) {
    return new Database(
        host.text("mishap.inbox.database.url"),
        host.text("mishap.inbox.database.user"),
        host.text("mishap.inbox.database.password"));
  }

  static Application application(IncidentStore.Host host) {
    // Without a setting, the name may be a jar's, and each release would be another application.
    String name = host.applicationName().replaceFirst("(-\\d.*)?\\.[jw]ar$", "");
    return new Application(
        Row.cut(name),
        Row.cut(host.applicationVersion()),
        host.fingerprintVersion(),
        host.duration("mishap.inbox.retention"),
        host.number("mishap.inbox.max-size"),
        !host.text(WEBHOOK).isEmpty());
  }

  static long backlogBytes(IncidentStore.Host host) {
    return Math.min(host.number("mishap.inbox.backlog"), Runtime.getRuntime().maxMemory() / 8);
  }

  static @Nullable Webhook webhook(IncidentStore.Host host) {
    String base = host.text(BASE_URL);
    if (!base.isEmpty()) {
      base = Webhook.parse(BASE_URL, base).toString().replaceFirst("/+$", "");
    }
    return host.text(WEBHOOK).isEmpty()
        ? null
        : new Webhook(
            Webhook.parse(WEBHOOK, host.text(WEBHOOK)),
            base + host.text("mishap.inbox.path") + "/incidents/");
  }
}
