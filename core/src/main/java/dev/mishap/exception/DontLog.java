package dev.mishap.exception;

/** Marks an exception that is answered but neither logged nor reported. */
public interface DontLog {}
