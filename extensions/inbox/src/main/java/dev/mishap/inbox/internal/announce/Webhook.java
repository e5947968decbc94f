package dev.mishap.inbox.internal.announce;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.inbox.BugEvent;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Posts events to a chat. Its URL is a credential, so no message here has more than its host. */
public final class Webhook {
  static final Duration TIMEOUT = Duration.ofSeconds(10);

  /**
   * Says why an attempt failed.
   *
   * @param waitAtLeast the least time before the next attempt, or null if no attempt can succeed
   */
  record Refusal(String reason, @Nullable Duration waitAtLeast) {}

  private final URI url;
  private final String incidents;

  /**
   * Connects to nothing yet.
   *
   * @param incidents the address to which an incident's id is added, for the link
   */
  public Webhook(URI url, String incidents) {
    this.url = url;
    this.incidents = incidents;
  }

  /**
   * Reads the value of a setting.
   *
   * @throws IllegalArgumentException if it is no HTTP URL
   */
  public static URI parse(String key, String value) {
    try {
      URI url = new URI(value);
      if (value.matches("(?i)https?://.+") && url.getRawAuthority() != null) {
        return url;
      }
    } catch (URISyntaxException e) {
      // Its message would quote the value.
    }
    throw new IllegalArgumentException(key + " must be a URL that begins with https:// or http://");
  }

  /** Makes one attempt, and returns null if the chat has taken the message. */
  @Nullable Refusal post(BugEvent event) {
    byte[] body = ChatMessage.json(event, incidents).getBytes(UTF_8);
    HttpURLConnection http = null;
    try {
      http = (HttpURLConnection) url.toURL().openConnection();
      http.setConnectTimeout((int) TIMEOUT.toMillis());
      http.setReadTimeout((int) TIMEOUT.toMillis());
      http.setInstanceFollowRedirects(false);
      http.setRequestProperty("Content-Type", "application/json; charset=utf-8");
      if (url.getUserInfo() != null) {
        String credentials = Base64.getEncoder().encodeToString(url.getUserInfo().getBytes(UTF_8));
        http.setRequestProperty("Authorization", "Basic " + credentials);
      }
      // With a fixed length, the JDK does not send the request a second time by itself.
      http.setFixedLengthStreamingMode(body.length);
      http.setDoOutput(true);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body);
      }
      int status = http.getResponseCode();
      if (status / 100 == 2) {
        return null;
      }
      boolean passing = status >= 500 || status == 408 || status == 429 || status < 0;
      int seconds = Math.max(0, Math.min(http.getHeaderFieldInt("Retry-After", 0), 3600));
      return new Refusal("it answered " + status, passing ? Duration.ofSeconds(seconds) : null);
    } catch (IOException | RuntimeException e) {
      return new Refusal(e.toString().replace(url.toString(), toString()), Duration.ZERO);
    } finally {
      if (http != null) {
        http.disconnect();
      }
    }
  }

  @Override
  public String toString() {
    return url.getRawAuthority().replaceFirst(".*@", "");
  }
}
