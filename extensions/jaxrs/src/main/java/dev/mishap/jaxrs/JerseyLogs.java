package dev.mishap.jaxrs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the entries in which Jersey would log an incident's exception again, and unmasked. It
 * has no setting for that. All its other entries pass.
 */
final class JerseyLogs {
  private static final List<String> LOGGERS =
      List.of(
          "org.glassfish.jersey.server.ServerRuntime$Responder",
          "org.glassfish.jersey.server.validation.internal.ValidationExceptionMapper",
          "org.glassfish.jersey.message.internal.WriterInterceptorExecutor");

  private final Supplier<@Nullable JerseyRequest> responding;
  private final List<Link> links = new ArrayList<>();

  JerseyLogs(Supplier<@Nullable JerseyRequest> responding) {
    this.responding = responding;
  }

  synchronized void install() {
    if (links.isEmpty()) {
      for (String name : LOGGERS) {
        Link link = new Link(Logger.getLogger(name));
        link.add();
        links.add(link);
      }
    }
  }

  synchronized void uninstall() {
    links.forEach(Link::remove);
    links.clear();
  }

  /**
   * One application's filter, which refers to the filter that the logger had before. Applications
   * may share the loggers and stop in any order, and each may have its own copy of this class. So
   * they reach each other's links through a type of the JDK, and lock the logger.
   */
  @SuppressWarnings("serial") // It is never serialized.
  private final class Link extends AtomicReference<@Nullable Filter> implements Filter {
    /** Held here, as a logger that nobody holds is collected with its filter. */
    private final Logger logger;

    Link(Logger logger) {
      this.logger = logger;
    }

    void add() {
      synchronized (logger) {
        set(logger.getFilter());
        logger.setFilter(this);
      }
    }

    @SuppressWarnings("unchecked") // Every copy of this class has the same supertype.
    void remove() {
      synchronized (logger) {
        if (logger.getFilter() == this) {
          logger.setFilter(get());
        }
        Filter next = logger.getFilter();
        while (next instanceof AtomicReference<?>
            && next.getClass().getName().equals(getClass().getName())) {
          AtomicReference<@Nullable Filter> later = (AtomicReference<@Nullable Filter>) next;
          later.compareAndSet(this, get());
          next = later.get();
        }
      }
    }

    @Override
    public boolean isLoggable(LogRecord entry) {
      JerseyRequest request = responding.get();
      Filter earlier = get();
      boolean covered =
          request != null
              && entry.getLevel().intValue() >= java.util.logging.Level.WARNING.intValue()
              && request.covers(entry.getThrown());
      return !covered && (earlier == null || earlier.isLoggable(entry));
    }
  }
}
