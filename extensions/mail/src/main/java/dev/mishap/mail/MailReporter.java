package dev.mishap.mail;

import static java.util.Objects.requireNonNull;

import dev.mishap.Incident;
import dev.mishap.Reporter;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Mails incidents at ERROR through Jakarta Mail.
 *
 * <pre>{@code
 * builder.reportTo(MailReporter.builder(session, "shop@example.com", "ops@example.com").build());
 * }</pre>
 *
 * <p>In each window (10 minutes) the first incident of a fingerprint gets a mail of its own, up to
 * a limit (5). The rest are counted, and go out as one digest when the window ends. Thread-safe.
 */
public final class MailReporter implements Reporter {
  private static final int LONGEST_SUBJECT = 150;

  private final Session session;
  private final InternetAddress from;
  private final InternetAddress[] to;
  private final String prefix;
  private final Duration window;
  private final int limit;
  private final Set<String> mailed = new HashSet<>();
  private Digest digest = new Digest();
  private String preamble = "";

  private MailReporter(Builder builder) {
    session = builder.session;
    from = parse(builder.from)[0];
    to = parse(builder.to);
    prefix = builder.prefix;
    window = builder.window;
    limit = builder.limit;
  }

  /**
   * Returns a builder.
   *
   * @param session knows the server; give it connection, read and write time-outs
   * @param to one address, or several separated by commas
   */
  public static Builder builder(Session session, String from, String to) {
    return new Builder(session, from, to);
  }

  @Override
  public synchronized void report(Incident incident) throws MessagingException {
    if (preamble.isEmpty()) {
      preamble = MailPreamble.describe(incident);
    }
    if (mailed.size() >= limit || !mailed.add(incident.fingerprint())) {
      digest.add(incident);
      return;
    }
    MessagingException refused;
    try {
      refused = send(Digest.headline(incident), describe(incident));
    } catch (MessagingException e) {
      digest.add(incident);
      throw e;
    }
    if (refused != null) {
      throw refused;
    }
  }

  /** A digest that reaches nobody is kept for the next flush. */
  @Override
  public synchronized void flush() throws MessagingException {
    mailed.clear();
    if (digest.total() > 0) {
      MessagingException refused = send("Digest of " + digest.total() + " more", "\n" + digest);
      digest = new Digest();
      if (refused != null) {
        throw refused;
      }
    }
  }

  @Override
  public Duration flushInterval() {
    return window;
  }

  private @Nullable MessagingException send(String subject, String text) throws MessagingException {
    MimeMessage message = new MimeMessage(session);
    message.setFrom(from);
    message.setRecipients(Message.RecipientType.TO, to);
    message.setSubject(Digest.oneLine(prefix + " " + subject, LONGEST_SUBJECT), "UTF-8");
    // RFC 3834: keeps out-of-office replies from answering it.
    message.setHeader("Auto-Submitted", "auto-generated");
    message.setText(preamble + text, "UTF-8");
    return MailTransport.send(message);
  }

  private static String describe(Incident incident) {
    StringBuilder out = new StringBuilder();
    out.append("Incident: ")
        .append(incident.id())
        .append("\nTime: ")
        .append(incident.time())
        .append("\nFingerprint: ")
        .append(incident.fingerprint());
    out.append("\nWhere: ")
        .append(incident.kind().name().toLowerCase(Locale.ROOT))
        .append(' ')
        .append(incident.origin())
        .append('\n');
    if (incident.code() != null) {
      out.append("Code: ").append(incident.code()).append('\n');
    }
    for (Map<String, @Nullable Object> facts :
        List.of(incident.context(), incident.details(), incident.mdc())) {
      facts.forEach(
          (name, value) ->
              out.append("  ").append(Digest.oneLine(name + " = " + value, 1000)).append('\n'));
    }
    incident.logLines().forEach(line -> out.append("Earlier: ").append(line).append('\n'));
    return out.append('\n').append(incident.failure().trace()).toString();
  }

  private static InternetAddress[] parse(String addresses) {
    try {
      InternetAddress[] parsed = InternetAddress.parse(addresses, true);
      if (parsed.length == 0) {
        throw new AddressException("it is empty");
      }
      for (InternetAddress address : parsed) {
        address.validate();
      }
      return parsed;
    } catch (AddressException e) {
      throw new IllegalArgumentException(
          "\"" + addresses + "\" is not a mail address: " + e.getMessage(), e);
    }
  }

  /** Configures a {@link MailReporter}. Not thread-safe. */
  public static final class Builder {
    private final Session session;
    private final String from;
    private final String to;
    private String prefix = "[Mishap]";
    private Duration window = Duration.ofMinutes(10);
    private int limit = 5;

    private Builder(Session session, String from, String to) {
      this.session = requireNonNull(session, "session");
      this.from = requireNonNull(from, "from");
      this.to = requireNonNull(to, "to");
    }

    /** Sets how each subject starts. The default is {@code [Mishap]}. */
    public Builder subjectPrefix(String prefix) {
      this.prefix = requireNonNull(prefix, "prefix");
      return this;
    }

    /**
     * Allows this many single mails, and one digest, in each window. The default is 5 in 10
     * minutes.
     */
    public Builder throttle(int mails, Duration window) {
      if (mails < 0 || window.isNegative() || window.isZero()) {
        throw new IllegalArgumentException(
            "A throttle needs zero or more mails, and a window longer than zero");
      }
      this.limit = mails;
      this.window = window;
      return this;
    }

    /**
     * Builds the reporter.
     *
     * @throws IllegalArgumentException for a malformed address
     */
    public MailReporter build() {
      return new MailReporter(this);
    }
  }
}
