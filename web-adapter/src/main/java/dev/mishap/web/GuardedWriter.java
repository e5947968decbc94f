package dev.mishap.web;

import java.io.PrintWriter;
import java.io.Writer;

/** The response's writer. Notes when the application learns that it failed. */
final class GuardedWriter extends PrintWriter {
  private final PrintWriter writer;
  private final Exchange exchange;
  private boolean closed;

  GuardedWriter(PrintWriter writer, Exchange exchange) {
    super(new Gate(writer, exchange));
    this.writer = writer;
    this.exchange = exchange;
  }

  boolean wraps(PrintWriter other) {
    return writer == other;
  }

  @Override
  public void close() {
    closed = true;
    // From here on, PrintWriter drops what is written.
    super.close();
    if (!exchange.scopes.deferClose(this::closeNow)) {
      closeNow();
    }
  }

  private void closeNow() {
    if (!exchange.taken()) {
      writer.close();
    }
  }

  @Override
  public boolean checkError() {
    if (exchange.taken()) {
      return true;
    }
    boolean failed = !closed && writer.checkError();
    if (failed) {
      exchange.client.writerBroke();
    }
    return failed;
  }

  /** Drops what is written after an answer. */
  private static final class Gate extends Writer {
    private final PrintWriter writer;
    private final Exchange exchange;

    Gate(PrintWriter writer, Exchange exchange) {
      this.writer = writer;
      this.exchange = exchange;
    }

    @Override
    public void write(char[] chars, int offset, int length) {
      if (!exchange.taken()) {
        writer.write(chars, offset, length);
      }
    }

    @Override
    public void write(String text, int offset, int length) {
      if (!exchange.taken()) {
        writer.write(text, offset, length);
      }
    }

    @Override
    public void flush() {
      if (!exchange.taken()) {
        writer.flush();
      }
    }

    @Override
    public void close() {}
  }
}
