package dev.mishap.inbox;

import dev.mishap.Channel;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the inbox keeps of every incident. Its texts are masked, and cut at 250 characters.
 *
 * @param release the application's version, or empty if it had none
 * @param origin where it came in, such as {@code GET /orders/7}, or a command, queue or thread
 * @param status what the rules give, on any port, or 0 for a notice or a warning
 * @param type the name of the exception's class
 * @param message the exception's message and its root cause's, on one line; it may be empty
 * @param user the detail named {@code user}, which for a request is the authenticated user
 * @param upstreamIncident the id of another service's incident that is behind this one
 */
public record StoredIncident(
    String id,
    Instant time,
    String application,
    String release,
    String fingerprint,
    Channel.Kind port,
    String origin,
    int status,
    @Nullable String code,
    String type,
    String message,
    @Nullable String user,
    @Nullable String traceId,
    @Nullable String upstreamIncident) {}
