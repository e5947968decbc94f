package dev.mishap.internal.text;

/** Says that a file was used, but may not mean what its author meant. It is never thrown. */
public final class FileWarning extends Exception {
  private static final long serialVersionUID = 1L;

  public FileWarning(String message) {
    super(message, null, false, false);
  }
}
