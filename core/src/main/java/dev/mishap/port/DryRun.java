package dev.mishap.port;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Channel;
import dev.mishap.Format;
import dev.mishap.Mishap;
import dev.mishap.Outcome;
import dev.mishap.Rule;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks a Mishap how it would answer an exception, for a port or a tool that describes an API's
 * errors. The question is not logged, counted or reported. Not thread-safe.
 *
 * <pre>{@code
 * int status = DryRun.ofRequest("/orders/7").ask(mishap, thrown).status();
 * }</pre>
 */
public final class DryRun {
  private final Channel.Kind kind;
  private final @Nullable String path;
  private @Nullable String language;
  private int status;
  private Consumer<Rule<?>> suggestion = rule -> {};

  private DryRun(Channel.Kind kind, @Nullable String path) {
    this.kind = kind;
    this.path = path;
  }

  /** Starts a question about this kind of channel. Its outcome has no body. */
  public static DryRun of(Channel.Kind kind) {
    return new DryRun(requireNonNull(kind, "kind"), null);
  }

  /**
   * Starts a question about an HTTP request that accepts any format. Its outcome has a body.
   *
   * @param path as {@link Channel#path} gives it
   */
  public static DryRun ofRequest(String path) {
    return new DryRun(Channel.Kind.HTTP, requireNonNull(path, "path"));
  }

  /** Returns the schema of Mishap's problem documents, as JSON that suits OpenAPI 3.0 and 3.1. */
  public static String problemSchema() {
    try (InputStream schema = DryRun.class.getResourceAsStream("problem.schema.json")) {
      return new String(requireNonNull(schema).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sets the caller's {@code Accept-Language}. By default there is none. */
  public DryRun language(String language) {
    this.language = requireNonNull(language, "language");
    return this;
  }

  /** Sets {@link Channel#answeredStatus}: from 400 to 599, or 0, the default, for none. */
  public DryRun status(int status) {
    this.status = status;
    return this;
  }

  /** Gives what the port would say in {@link Channel#suggest}. By default it says nothing. */
  public DryRun suggest(Consumer<Rule<?>> suggestion) {
    this.suggestion = requireNonNull(suggestion, "suggestion");
    return this;
  }

  /** Returns the outcome that the exception would have. Never throws. */
  public Outcome ask(Mishap mishap, Throwable thrown) {
    // To render for a console would write a crash file.
    Format format = path == null ? Format.NONE : null;
    return mishap.handle(
        thrown,
        new Question(kind, format, requireNonNullElse(path, ""), language, status, suggestion));
  }

  private record Question(
      Channel.Kind kind,
      @Nullable Format format,
      String path,
      @Nullable String language,
      int answeredStatus,
      Consumer<Rule<?>> suggestion)
      implements Channel {
    @Override
    public String name() {
      return "a dry run";
    }

    @Override
    public boolean dryRun() {
      return true;
    }

    @Override
    public @Nullable String header(String name) {
      return name.equalsIgnoreCase("Accept-Language") ? language : null;
    }

    @Override
    public void suggest(Throwable exception, Rule<Throwable> rule) {
      suggestion.accept(rule);
    }
  }
}
