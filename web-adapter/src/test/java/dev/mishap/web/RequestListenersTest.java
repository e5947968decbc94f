package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletRequestAttributeEvent;
import jakarta.servlet.ServletRequestAttributeListener;
import java.net.Socket;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the application's listeners hear of a request behind the filter. */
class RequestListenersTest extends FilteredServer {
  private final Collection<String> heard = new ConcurrentLinkedQueue<>();

  @BeforeEach
  void listen() throws Exception {
    ServletRequestAttributeListener listener =
        new ServletRequestAttributeListener() {
          @Override
          public void attributeAdded(ServletRequestAttributeEvent event) {
            heard.add(event.getName());
          }
        };
    start(Container.Site.PLAIN, context -> context.addListener(listener));
  }

  @Test
  void requestsThatSucceedSetNoAttributeOfOurs() throws Exception {
    String plain =
        routes.add(
            (in, out) -> {
              in.setAttribute("own", Collections.list(in.getAttributeNames()));
              out.getWriter().print(MishapFilter.frameworkCaught(in, null));
            });
    for (String path :
        List.of(
            plain,
            routes.add((in, out) -> in.getRequestDispatcher(plain).forward(in, out)),
            routes.add((in, out) -> in.getRequestDispatcher(plain).include(in, out)),
            routes.add((in, out) -> in.startAsync().dispatch(plain)),
            routes.add((in, out) -> in.startAsync(in, out).dispatch(plain)))) {
      assertThat(server.get(path).body()).isEqualTo("true");
    }
    assertThat(heard).contains("own").noneMatch(name -> name.contains("mishap"));
  }

  @Test
  void asyncDispatchWithoutWrappersIsStillTheSameRequestAfterACollection() throws Exception {
    String failing = routes.throwing(new IllegalStateException());
    CompletableFuture<AsyncContext> started = new CompletableFuture<>();
    CompletableFuture<Throwable> told = new CompletableFuture<>();
    String path =
        routes.add(
            (in, out) -> {
              AsyncContext async = in.startAsync();
              async.addListener(new FailureListener(told));
              started.complete(async);
            });
    try (Socket socket = server.open("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
      AsyncContext async = started.get(20, TimeUnit.SECONDS);
      System.gc();
      async.dispatch(failing);
      assertAnswer(Wire.parse(Wire.readOne(socket)), 500, "ERROR");
    }
    assertThat(told).isCompletedWithValueMatching(IllegalStateException.class::isInstance);
  }

  private record FailureListener(CompletableFuture<Throwable> told) implements AsyncListener {
    @Override
    public void onError(AsyncEvent event) {
      told.complete(event.getThrowable());
    }

    @Override
    public void onComplete(AsyncEvent event) {}

    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }
}
