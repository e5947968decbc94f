package dev.mishap.junit;

import static java.util.Objects.requireNonNull;

import dev.mishap.Channel;
import dev.mishap.Incident;
import dev.mishap.Mishap;
import dev.mishap.Problem;
import dev.mishap.Registration;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.function.Executable;

/**
 * Gives each test a fresh {@link Mishap}, and shows what any port would make of a failure.
 *
 * <pre>{@code
 * @RegisterExtension MishapExtension errors = MishapExtension.of(Bootstrap::builder);
 *
 * errors.overHttp(() -> shop.order(7)).hasStatus(404).hasCode("ORDER.NOT_FOUND");
 * }</pre>
 *
 * <p>A test fails if a thread died, a wrapped task failed or a deprecation was raised, and the test
 * did not expect it. The uncaught-exception handler is the JVM's one, so tests that use this
 * extension must not run in parallel. Within a test, any thread may use it.
 */
public final class MishapExtension
    implements BeforeEachCallback, AfterEachCallback, ParameterResolver {
  private final Supplier<Mishap.Builder> configuration;
  private volatile @Nullable Recording recording;

  /** Creates an extension with default settings, for {@code @ExtendWith}. */
  public MishapExtension() {
    this(Mishap::builder);
  }

  private MishapExtension(Supplier<Mishap.Builder> configuration) {
    this.configuration = configuration;
  }

  /** Returns an extension for the application's configuration. Supply a new builder each time. */
  public static MishapExtension of(Supplier<Mishap.Builder> configuration) {
    return new MishapExtension(requireNonNull(configuration, "configuration"));
  }

  /** Returns this test's handler. A test method can also take it as a parameter. */
  public Mishap mishap() {
    return recording().mishap;
  }

  /** Returns this test's incidents, oldest first, those that are not logged included. */
  public List<Incident> incidents() {
    return recording().incidents();
  }

  /** Runs work that must fail, as a request that accepts JSON. */
  public OutcomeAssert overHttp(Executable work) {
    return on(Channel.of(Channel.Kind.HTTP, "test"), work);
  }

  /** Runs work that must fail, as a command. */
  public OutcomeAssert onCommandLine(Executable work) {
    return on(Channel.of(Channel.Kind.CLI, "test"), work);
  }

  /** Runs work that must fail, as the first attempt at a message. */
  public OutcomeAssert onQueue(Executable work) {
    return on(Channel.of(Channel.Kind.QUEUE, "test"), work);
  }

  /** Runs work that must fail, on any channel. */
  public OutcomeAssert on(Channel channel, Executable work) {
    try (Registration scope = mishap().begin()) {
      try {
        work.execute();
      } catch (AssertionError ofTheTest) {
        throw ofTheTest;
      } catch (Throwable e) {
        return new OutcomeAssert(mishap().handle(e, channel), e);
      }
    }
    throw new AssertionError("Expected the work to fail, but it threw nothing");
  }

  /** Waits up to five seconds for a thread or a task to fail with this type, and returns that. */
  public <T extends Throwable> T expectBackgroundFailure(Class<T> type) {
    return type.cast(
        recording()
            .expect(
                "a background failure of " + type.getName(),
                thrown -> type.isInstance(thrown) && !(thrown instanceof Problem)));
  }

  /** Waits up to five seconds for a deprecation with this in its message, and returns it. */
  public Problem expectDeprecation(String text) {
    return (Problem)
        recording()
            .expect(
                "a deprecation with \"" + text + "\"",
                thrown ->
                    thrown instanceof Problem
                        && String.valueOf(thrown.getMessage()).contains(text));
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    recording = new Recording(configuration.get());
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    Recording ended = recording;
    recording = null;
    if (ended != null) {
      ended.finish();
    }
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Mishap.class
        || parameter.getParameter().getType() == MishapExtension.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Mishap.class ? mishap() : this;
  }

  private Recording recording() {
    Recording current = recording;
    if (current == null) {
      throw new IllegalStateException(
          "MishapExtension works only from @BeforeEach to @AfterEach; register it with @RegisterExtension");
    }
    return current;
  }
}
