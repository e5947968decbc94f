package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The filter in a container that it does not recognize, where it has only the Servlet API. */
class UnknownContainerTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  /** Hides the class of the container's context from the filter. */
  private record Disguise(MishapFilter filter) implements Filter {
    @Override
    public void init(FilterConfig config) {
      ServletContext context =
          proxy(
              ServletContext.class,
              (self, method, args) -> method.invoke(config.getServletContext(), args));
      filter.init(
          proxy(
              FilterConfig.class,
              (self, method, args) ->
                  method.getName().equals("getServletContext")
                      ? context
                      : method.invoke(config, args)));
    }

    @Override
    public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
        throws IOException, ServletException {
      filter.doFilter(in, out, chain);
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
      return type.cast(
          Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TOMCAT", "JETTY"})
  void pagesAreReachedBySendErrorAndTransfersAreCutByThrowing(Container container)
      throws Exception {
    Mishap mishap = Mishap.builder().set("mishap.pages.container", "4xx, 5xx").build();
    Routes routes = new Routes();
    String page = routes.add((in, out) -> out.getWriter().print("own page"));
    try (Container.Running server =
        container.start(
            Container.Site.PLAIN.withPages(Map.of(404, page)),
            context -> {
              context
                  .addFilter("mishap", new Disguise(new MishapFilter(mishap)))
                  .addMappingForUrlPatterns(null, false, "/*");
              routes.addTo(context);
            })) {
      Wire own = server.wire(routes.add((in, out) -> out.sendError(404)));
      assertThat(own.status() + own.body()).isEqualTo("404own page");
      assertThat(log.only().getFormattedMessage()).contains(own.header("Incident-Id"));

      Wire undeclared =
          server.wire(
              routes.add(
                  (in, out) -> {
                    try (PrintWriter writer = out.getWriter()) {
                      writer.print("half");
                      throw new IllegalStateException("private");
                    }
                  }));
      assertThat(undeclared.status()).isEqualTo(500);
      assertThat(undeclared.body()).doesNotContain("half", "private", "Exception");

      Runnable failing =
          () -> {
            throw new IllegalStateException();
          };
      for (boolean inTask : List.of(false, true)) {
        String path =
            routes.add(
                (in, out) -> {
                  out.getWriter().append("first chunk").flush();
                  if (inTask) {
                    AsyncContext async = in.startAsync();
                    async.start(failing);
                  } else {
                    failing.run();
                  }
                });
        try (Socket socket = server.open("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
          Wire cut = Wire.parse(Wire.readToEnd(socket));
          assertThat(cut.body()).isEqualTo("first chunk");
          assertThat(cut.whole()).isFalse();
        }
      }
    }
  }
}
