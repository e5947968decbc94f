package dev.mishap.inbox.internal.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Channel;
import dev.mishap.IncidentStore;
import dev.mishap.Pages;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Says who a caller is, by the password, the role or the application's function. Thread-safe. */
public final class Access {
  private static final String USER = "mishap";
  private static final Map<String, String> CHALLENGE =
      Map.of("WWW-Authenticate", "Basic realm=\"Mishap\", charset=\"UTF-8\"");

  private final IncidentStore.Host host;
  private final String password;
  private final String role;

  /** Here a browser is asked for the password, even if the application has a login page. */
  private final String challengePath;

  private final Supplier<@Nullable Function<Pages.Visit, @Nullable String>> function;
  private final Guesses guesses = new Guesses();
  private final AtomicBoolean saidHow = new AtomicBoolean();
  private final AtomicLong saidGuessing = new AtomicLong(Long.MIN_VALUE);

  public Access(
      IncidentStore.Host host,
      Supplier<@Nullable Function<Pages.Visit, @Nullable String>> function) {
    this.host = host;
    this.password = host.text("mishap.inbox.password");
    this.role = host.text("mishap.inbox.role");
    this.challengePath = host.text("mishap.inbox.path") + "/password";
    this.function = function;
    if (password.matches("\\$\\{.*}")) {
      throw new IllegalArgumentException(
          "mishap.inbox.password is a placeholder that nothing has filled in, and which anyone could"
              + " guess. Remove it, and set the environment variable MISHAP_INBOX_PASSWORD.");
    }
  }

  /** Whether only the application can say who this caller is. */
  public boolean waitsForUser(Channel request) {
    boolean wantsChallenge = !password.isEmpty() && request.path().equals(challengePath);
    return (!role.isEmpty() || function.get() != null)
        && !wantsChallenge
        && offeredPassword(request) == null;
  }

  /**
   * Returns the caller's name.
   *
   * @throws Refusal if the caller may not come in
   */
  public String admit(Pages.Visit visit) {
    String offered = offeredPassword(visit.channel());
    if (offered != null) {
      checkPassword(visit.channel(), offered);
      return USER;
    }
    String user = visit.user();
    if (!role.isEmpty() && user != null && visit.roles().test(role)) {
      return user;
    }
    Function<Pages.Visit, @Nullable String> own = function.get();
    String allowed = own == null ? null : own.apply(visit);
    if (allowed != null && !allowed.isBlank()) {
      return allowed;
    }
    if (!password.isEmpty()) {
      String why = user == null ? "" : "Your own account is not let in. ";
      throw new Refusal(401, why + "Sign in with the inbox's user and password.", CHALLENGE);
    }
    if (role.isEmpty() && own == null && !saidHow.getAndSet(true)) {
      host.log(
          Level.WARN,
          "The inbox has refused a request for its pages, because it lets nobody in until access is"
              + " set up. Set mishap.inbox.password or mishap.inbox.role, or call Inbox.allow.");
    }
    throw new Refusal(403, "You may not see this page.");
  }

  private void checkPassword(Channel request, String offered) {
    // Behind a proxy, all callers have its address, and it adds theirs at the end of this header.
    String forwarded = Objects.toString(request.header("X-Forwarded-For"), "");
    forwarded =
        forwarded.substring(Math.max(forwarded.lastIndexOf(',') + 1, forwarded.length() - 64));
    String caller = (request.details().get("client") + " " + forwarded.strip()).strip();
    long now = System.nanoTime() / 1_000_000;
    long wait =
        guesses.check(
            caller,
            now,
            () -> MessageDigest.isEqual(offered.getBytes(UTF_8), password.getBytes(UTF_8)));
    if (wait == Guesses.WRONG) {
      throw new Refusal(401, "The password is wrong.", CHALLENGE);
    }
    if (wait > 0) {
      if (saidGuessing.getAndSet(now / 600_000) != now / 600_000) {
        host.log(Level.WARN, "The inbox has had many wrong passwords, the last from " + caller);
      }
      String seconds = Long.toString((wait + 999) / 1000);
      throw new Refusal(
          429,
          "There were too many wrong passwords. Try again in " + seconds + " s.",
          Map.of("Retry-After", seconds));
    }
  }

  /** Returns null for any other user, who may be one of the application's own. */
  private @Nullable String offeredPassword(Channel request) {
    String header = Objects.toString(request.header("Authorization"), "");
    if (password.isEmpty() || !header.regionMatches(true, 0, "Basic ", 0, 6)) {
      return null;
    }
    try {
      String pair = new String(Base64.getDecoder().decode(header.substring(6).strip()), UTF_8);
      return pair.startsWith(USER + ":") ? pair.substring(USER.length() + 1) : null;
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }
}
