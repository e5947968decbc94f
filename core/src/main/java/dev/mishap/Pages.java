package dev.mishap;

import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The pages of an {@link IncidentStore}, for an HTTP port to serve. They check access themselves,
 * so a port that passes them a request by mistake shows nobody anything. Thread-safe.
 */
public interface Pages {
  /** A port need read no more of a body than this many bytes and one. */
  int LARGEST_BODY = 64 * 1024;

  /**
   * One request for a page.
   *
   * @param user the name under which the application has authenticated the caller, or null
   * @param roles says whether that user has a role
   * @param formFields what the application's filters demand of each form, such as a CSRF token
   * @param body that of a POST, or else empty
   */
  record Visit(
      Channel channel,
      @Nullable String user,
      Predicate<String> roles,
      Map<String, String> formFields,
      String body) {

    /** Returns the visit of a caller whom the application has not authenticated. */
    public static Visit anonymous(Channel channel, String body) {
      return new Visit(channel, null, role -> false, Map.of(), body);
    }
  }

  /**
   * What the port must send.
   *
   * @param headers all but the length
   * @param body to be sent as UTF-8
   */
  record Answer(int status, Map<String, String> headers, String body) {}

  /** Returns the path within the application, such as {@code /_inbox}. */
  String path();

  /** Returns whether a path within the application is theirs. It is quick. */
  default boolean serves(String path) {
    String own = path();
    return path.startsWith(own)
        && (path.length() == own.length() || path.charAt(own.length()) == '/');
  }

  /**
   * Returns whether the application's own authentication must see this request first. If not, the
   * port answers it at once, as that authentication would refuse the pages' own password.
   */
  boolean waitsForUser(Channel request);

  /** Answers a request. It never throws, but may wait for a database. */
  Answer answer(Visit visit);
}
