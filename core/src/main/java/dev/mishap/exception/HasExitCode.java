package dev.mishap.exception;

/** An exception that suggests the process's exit code. Without one, the code is 1. */
public interface HasExitCode {
  /** Returns a code from 1 to 255. */
  int exitCode();
}
