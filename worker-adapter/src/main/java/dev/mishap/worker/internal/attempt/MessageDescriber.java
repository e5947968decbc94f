package dev.mishap.worker.internal.attempt;

import java.util.Map;
import java.util.function.Function;

/**
 * How to read a broker's message, once it has failed.
 *
 * @param details gives the facts for the log entry
 * @param headers gives the headers, whose secrets are masked
 * @param origin says where the message was, for its dead letter
 */
public record MessageDescriber<M>(
    Function<M, Map<String, String>> details,
    Function<M, Map<String, String>> headers,
    Function<M, Map<String, String>> origin) {}
