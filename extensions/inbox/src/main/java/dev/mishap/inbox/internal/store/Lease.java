package dev.mishap.inbox.internal.store;

import dev.mishap.inbox.internal.backlog.Row;
import dev.mishap.inbox.internal.sql.Session;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** A job that one process at a time may do. It is free again if that process dies. */
public final class Lease {
  private final long holder = ThreadLocalRandom.current().nextLong();
  private final String name;

  public Lease(String name) {
    this.name = Row.cut(name);
  }

  /** Takes or keeps it for a time from now, in a write transaction. False if another has it. */
  public boolean take(Session session, Duration time) throws SQLException {
    long now = System.currentTimeMillis();
    String ofAnother =
        "SELECT COUNT(*) FROM mishap_lease WHERE name = ? AND holder <> ? AND ends > ?";
    if (session.number(ofAnother, name, holder, now) > 0) {
      return false;
    }
    session.update("DELETE FROM mishap_lease WHERE name = ?", name);
    session.update(
        "INSERT INTO mishap_lease (name, holder, ends) VALUES (?, ?, ?)",
        name,
        holder,
        now + time.toMillis());
    return true;
  }
}
