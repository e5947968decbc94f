package dev.mishap.port;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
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
 * int status = DryRun.of(Channel.Kind.HTTP).path("/orders/7").ask(mishap, thrown).status();
 * }</pre>
 */
public final class DryRun {
  private final Channel.Kind kind;
  private String path = "";
  private @Nullable String language;
  private int status;
  private Consumer<Rule<?>> suggestion = rule -> {};

  private DryRun(Channel.Kind kind) {
    this.kind = kind;
  }

  /** Starts a question about this kind of channel. An HTTP caller accepts any format. */
  public static DryRun of(Channel.Kind kind) {
    return new DryRun(requireNonNull(kind, "kind"));
  }

  /** Returns the schema of Mishap's problem documents, as JSON that suits OpenAPI 3.0 and 3.1. */
  public static String problemSchema() {
    try (InputStream schema = DryRun.class.getResourceAsStream("problem.schema.json")) {
      return new String(requireNonNull(schema).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sets {@link Channel#path}, which is empty by default. */
  public DryRun path(String path) {
    this.path = requireNonNull(path, "path");
    return this;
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
    return mishap.handle(thrown, new Question(kind, path, language, status, suggestion));
  }

  private record Question(
      Channel.Kind kind,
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
