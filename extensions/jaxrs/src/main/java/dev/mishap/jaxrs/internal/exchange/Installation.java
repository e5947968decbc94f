package dev.mishap.jaxrs.internal.exchange;

import dev.mishap.Mishap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/** The feature in one application. */
public final class Installation {
  /** The priority of a provider that comes first. Jersey ignores any lower number. */
  public static final int OUTERMOST = 1;

  private final Mishap mishap;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  public Installation(Mishap mishap) {
    this.mishap = mishap;
  }

  public Mishap mishap() {
    return mishap;
  }

  /** Says what the user goes without on this implementation or server, and why. */
  public void warnOnce(String loss, Object reason) {
    if (warned.add(loss)) {
      LoggerFactory.getLogger("dev.mishap.jaxrs").warn("{} Reason: {}", loss, reason.toString());
    }
  }
}
