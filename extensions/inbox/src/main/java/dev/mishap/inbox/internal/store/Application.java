package dev.mishap.inbox.internal.store;

import java.time.Duration;

/**
 * The application whose incidents this process writes.
 *
 * @param release empty if it has no version
 * @param maxBytes the cap on all that is kept of this application
 * @param hasWebhook whether its new and regressed bugs wait for a webhook
 */
public record Application(
    String name,
    String release,
    int fingerprintVersion,
    Duration retention,
    long maxBytes,
    boolean hasWebhook) {}
