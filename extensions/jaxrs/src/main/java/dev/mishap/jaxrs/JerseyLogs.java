package dev.mishap.jaxrs;

import java.util.ArrayList;
import java.util.List;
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

  void install() {
    synchronized (JerseyLogs.class) {
      if (links.isEmpty()) {
        for (String name : LOGGERS) {
          Link link = new Link(Logger.getLogger(name));
          link.logger.setFilter(link);
          links.add(link);
        }
      }
    }
  }

  /** Several applications may share the loggers, and stop in any order. */
  void uninstall() {
    synchronized (JerseyLogs.class) {
      for (Link link : links) {
        if (link.logger.getFilter() == link) {
          link.logger.setFilter(link.earlier);
        }
        for (Filter next = link.logger.getFilter();
            next instanceof Link later;
            next = later.earlier) {
          if (later.earlier == link) {
            later.earlier = link.earlier;
          }
        }
      }
      links.clear();
    }
  }

  private final class Link implements Filter {
    /** Held here, as a logger that nobody holds is collected with its filter. */
    private final Logger logger;

    private volatile @Nullable Filter earlier;

    Link(Logger logger) {
      this.logger = logger;
      this.earlier = logger.getFilter();
    }

    @Override
    public boolean isLoggable(LogRecord entry) {
      JerseyRequest request = responding.get();
      Filter next = earlier;
      boolean covered =
          request != null
              && entry.getLevel().intValue() >= java.util.logging.Level.WARNING.intValue()
              && request.covers(entry.getThrown());
      return !covered && (next == null || next.isLoggable(entry));
    }
  }
}
