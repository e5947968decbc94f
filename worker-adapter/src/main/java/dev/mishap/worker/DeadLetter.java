package dev.mishap.worker;

/**
 * Why a message was dead-lettered, as its headers say. Immutable. An absent header reads as empty.
 *
 * @param incident the id of its last failure
 * @param code the error code
 * @param exception the exception's class name
 * @param message the exception's masked message
 * @param attempts how many attempts it had
 * @param source its queue or topic
 * @param trace the masked trace, perhaps cut
 */
public record DeadLetter(
    String incident,
    String code,
    String exception,
    String message,
    int attempts,
    String source,
    String trace) {}
