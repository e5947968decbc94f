package dev.mishap;

/** Something that stays in force until it is closed. */
public interface Registration extends AutoCloseable {
  /** Undoes it. Closing twice does nothing more. */
  @Override
  void close();
}
