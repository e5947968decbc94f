package dev.mishap.port;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Rule;
import dev.mishap.internal.json.JsonFailure;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link Channel} for one failure of an HTTP request, and takes the failure to Mishap.
 *
 * <pre>{@code
 * Outcome outcome = HttpChannel.of(request).faults(faults).handle(mishap, thrown);
 * }</pre>
 *
 * <p>The port says how to read its server's request, and what has become of the response. The log's
 * details, the debug page's tables and the masking of cookies are then the same on every port. Not
 * thread-safe.
 */
public final class HttpChannel {
  /**
   * Reads a server's request, without ever reading its body or starting a session. Methods are
   * called only after a failure, and only if needed. One that throws counts as having no answer.
   */
  public interface Request {
    /** Returns the method, such as {@code GET}. */
    String method();

    /** Returns the scheme, the host and any port, such as {@code https://shop.example:8443}. */
    String origin();

    /** Returns the whole path, as the client sent it. */
    String rawPath();

    /** Returns what follows the question mark, as the client sent it, or null. */
    @Nullable String rawQuery();

    /** Returns the names of the headers. */
    Collection<String> headerNames();

    /** Returns a header's values, or an empty list. The case of the name must not matter. */
    List<String> headers(String name);

    /** Returns the path at which the application is mounted, for links. Empty by default. */
    default String basePath() {
      return "";
    }

    /**
     * Returns the decoded path within the application, which prefixes in settings are matched
     * against. By default it is what follows the base path.
     */
    default String path() {
      return Urls.within(basePath(), rawPath());
    }

    /** Returns the caller's address, or null, which is the default. */
    default @Nullable String client() {
      return null;
    }

    /** Returns the name of the authenticated user, or null, which is the default. */
    default @Nullable String user() {
      return null;
    }

    /**
     * Returns the form's fields if the application has read them, without the query's parameters.
     * Empty by default.
     */
    default Map<String, List<String>> form() {
      return Map.of();
    }

    /**
     * Returns the file names of a multipart form's uploads by field, if the application has read
     * the form. "Copy as curl" says that it lacks them. Empty by default.
     */
    default Map<String, List<String>> uploads() {
      return Map.of();
    }

    /** Returns the session's attributes, or null, the default, on a server without sessions. */
    default @Nullable Map<String, ?> session() {
      return null;
    }

    /** Returns the server's objects that {@link Channel#unwrap} gives to handlers. */
    default List<?> unwrapped() {
      return List.of();
    }
  }

  private final Request request;
  private Channel.Kind kind = Channel.Kind.HTTP;
  private @Nullable ClientFaults faults;
  private @Nullable String whyUnanswered;
  private int status;
  private BiConsumer<Throwable, Rule<Throwable>> suggestions = (exception, rule) -> {};

  private HttpChannel(Request request) {
    this.request = request;
  }

  /** Starts with a request that Mishap is to answer. */
  public static HttpChannel of(Request request) {
    return new HttpChannel(requireNonNull(request, "request"));
  }

  /** Gives the record of what the client's connection and input threw. By default there is none. */
  public HttpChannel faults(ClientFaults faults) {
    this.faults = requireNonNull(faults, "faults");
    return this;
  }

  /** Says that the response is under way already, so the failure is logged and has no body. */
  public HttpChannel committed() {
    whyUnanswered = "already committed";
    return this;
  }

  /** Says that the application writes an answer itself, so the failure is only logged. */
  public HttpChannel answeredByApplication() {
    whyUnanswered = "the application's own";
    return this;
  }

  /**
   * Says that the application has settled the status, which then wins over rules and handlers.
   *
   * @param status from 400 to 599, or 0, the default, if it has not
   */
  public HttpChannel status(int status) {
    this.status = status;
    return this;
  }

  /** Says that the application has reported the failure, and carries on with the request. */
  public HttpChannel reported() {
    kind = Channel.Kind.REPORT;
    return this;
  }

  /**
   * Gives what the port knows of its framework's exceptions, as {@link Channel#suggest} does. It is
   * not asked about a failure that is only the client's fault.
   */
  public HttpChannel suggest(BiConsumer<Throwable, Rule<Throwable>> suggestions) {
    this.suggestions = requireNonNull(suggestions, "suggestions");
    return this;
  }

  /** Makes an incident of the failure, and returns its outcome. Never throws. */
  public Outcome handle(Mishap mishap, Throwable thrown) {
    Throwable subject = faults == null ? thrown : faults.subject(thrown);
    int clientsStatus = faults == null ? 0 : faults.status(thrown);
    JsonFailure body = faults == null ? null : faults.unreadableBody(thrown);
    return mishap.handle(subject, channel(subject == thrown ? status : 0, clientsStatus, body));
  }

  /** Returns the channel of a request that has not failed, for {@link Mishap#debugPage}. */
  public Channel build() {
    return channel(status, 0, null);
  }

  private Channel channel(int answeredStatus, int clientsStatus, @Nullable JsonFailure body) {
    return new RequestChannel(
        request, kind, whyUnanswered, answeredStatus, clientsStatus, body, suggestions);
  }
}
