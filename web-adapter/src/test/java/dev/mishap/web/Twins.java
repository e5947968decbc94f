package dev.mishap.web;

import dev.mishap.Mishap;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.net.Socket;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** The same application in two containers of one kind, of which one has the filter. */
final class Twins implements AutoCloseable {
  private static final EnumSet<DispatcherType> FROM_THE_CONTAINER =
      EnumSet.of(DispatcherType.REQUEST, DispatcherType.ASYNC);

  /** How often to ask again, in case a container gives more than one result of its own accord. */
  private static final int SECOND_OPINIONS = 20;

  private static final boolean OLD_API =
      Stream.of(ServletOutputStream.class.getDeclaredMethods())
          .noneMatch(method -> method.getName().equals("write"));

  record Result(List<String> calls, Wire wire) {
    @Override
    public String toString() {
      return calls + "\n      " + wire;
    }
  }

  private final Container container;
  private final boolean registered;
  private final ExecutorService ownThreads = Executors.newCachedThreadPool();
  private final Container.Running bare;
  private final Container.Running filtered;
  private volatile Replay replay;
  private int failed;

  Twins(Container container) throws Exception {
    this(container, true);
  }

  /**
   * If not registered, the filter is mapped plainly, as in web.xml, and works without its inner
   * one.
   */
  Twins(Container container, boolean registered) throws Exception {
    this.registered = registered;
    this.container = container;
    this.bare = container.start(Container.Site.PLAIN, context -> deploy(context, false));
    this.filtered = container.start(Container.Site.PLAIN, context -> deploy(context, true));
    // Undertow starts a plainly mapped filter only for the first request.
    filtered.get(Wire.PING);
  }

  /** Runs as many sequences as the second argument says, on the container that the first names. */
  public static void main(String[] args) throws Exception {
    try (Twins twins = new Twins(Container.valueOf(args[0]))) {
      System.out.println(
          twins
              .firstDifference(0, Integer.parseInt(args[1]))
              .orElse("No difference on Servlet API " + (OLD_API ? "6.0" : "6.1")));
    }
  }

  /** Describes the first difference among the sequences of these seeds, shrunk. */
  Optional<String> firstDifference(long firstSeed, int count) {
    boolean servlet61 =
        !OLD_API && (container == Container.TOMCAT || container == Container.JETTY_EE11);
    for (long seed = firstSeed; seed < firstSeed + count; seed++) {
      Sequence sequence = Sequence.generate(seed, servlet61);
      Optional<String> found = difference(sequence);
      if (found.isPresent()) {
        Sequence shrunk = sequence.shrink(simpler -> difference(simpler).isPresent());
        return Optional.of("Seed " + seed + ". " + difference(shrunk).orElse(found.get()));
      }
    }
    return Optional.empty();
  }

  Optional<String> difference(Sequence sequence) {
    Result without = run(bare, sequence);
    if (replay.known().failed(without.wire())) {
      failed++;
      return Optional.empty();
    }
    Result with = run(filtered, sequence);
    for (int i = 0; i < SECOND_OPINIONS && with.wire().cutOtherwiseThan(without.wire()); i++) {
      // How much of an aborted transfer arrives is a matter of chance, even without the filter. So
      // is whether Undertow serves the next request before it hangs up.
      without = run(bare, sequence);
      with = run(filtered, sequence);
    }
    if (with.equals(without)
        || Stream.generate(() -> run(bare, sequence))
            .limit(SECOND_OPINIONS)
            .anyMatch(with::equals)) {
      return Optional.empty();
    }
    return Optional.of(
        "Replay with -Ddifferential.replay=%s,%s%n  without: %s%n  with:    %s"
            .formatted(container, sequence, without, with));
  }

  /** Returns how many sequences were not compared, since they are no successful requests. */
  int failedWithoutTheFilter() {
    return failed;
  }

  /** Once in a long run, Undertow drops an async request of its own accord. Twice is a fault. */
  private Result run(Container.Running server, Sequence sequence) {
    try {
      return runOnce(server, sequence);
    } catch (AssertionError e) {
      if (container != Container.UNDERTOW || !(e.getCause() instanceof TimeoutException)) {
        throw e;
      }
      System.err.println("No answer, so it is sent again. " + e.getMessage());
      return runOnce(server, sequence);
    }
  }

  private Result runOnce(Container.Running server, Sequence sequence) {
    replay = new Replay(sequence, container, ownThreads);
    try (Socket socket = server.open(sequence.request(Replay.PATH))) {
      List<String> calls = replay.seen.get(20, TimeUnit.SECONDS);
      Wire wire = Wire.finish(socket);
      return new Result(replay.known().hidesCalls(wire) ? List.of() : calls, wire);
    } catch (IOException | ExecutionException | InterruptedException | TimeoutException e) {
      throw new AssertionError(
          (server == bare ? "Without" : "With") + " the filter: " + sequence, e);
    }
  }

  private void deploy(ServletContext context, boolean withFilter) {
    add(
        context,
        "earlier",
        false,
        (in, out, chain) -> {
          Replay current = replay;
          current.dispatchBegins();
          try {
            chain.doFilter(
                in,
                current.sequence.wrappedEarlier()
                    ? new HttpServletResponseWrapper((HttpServletResponse) out)
                    : out);
          } finally {
            current.dispatchEnds();
          }
        });
    if (withFilter && registered) {
      new MishapFilter(Mishap.create()).register(context);
    } else if (withFilter) {
      context
          .addFilter("mishap", new MishapFilter(Mishap.create()))
          .addMappingForUrlPatterns(null, false, "/*");
    }
    add(
        context,
        "later",
        true,
        (in, out, chain) -> {
          chain.doFilter(in, out);
          if (registered) {
            replay.known().servletReturned();
          }
          replay.play(in, out, true);
        });
    Routes routes = new Routes();
    routes.put(Replay.PATH, (in, out) -> replay.play(in, out, false));
    routes.addTo(context);
  }

  private static void add(ServletContext context, String name, boolean last, Filter filter) {
    FilterRegistration.Dynamic added = context.addFilter(name, filter);
    added.setAsyncSupported(true);
    added.addMappingForUrlPatterns(FROM_THE_CONTAINER, last, Replay.PATH);
  }

  @Override
  public void close() throws Exception {
    try (bare;
        filtered) {
      ownThreads.shutdownNow();
    }
  }
}
