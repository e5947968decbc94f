package dev.mishap.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.Stage;
import dev.mishap.exception.HttpException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LoadTest {
  private static final int REQUESTS = 50_000;
  private static final int CONNECTIONS = 32;
  private static final List<String> ACCEPTS =
      List.of("application/json", "text/html", "application/xml");

  @Tag("ci")
  @ParameterizedTest
  @EnumSource
  void eachOfManyCallersGetsOnlyItsOwnAnswer(Container container) throws Exception {
    Routes routes = new Routes();
    String path =
        routes.add(
            (in, out) -> {
              int n = Integer.parseInt(in.getParameter("n"));
              RuntimeException failure =
                  new HttpException(status(n), "caller-" + n + ".").withHeader("X-Caller", "" + n);
              switch (n % 5) {
                case 0 -> out.getWriter().print("caller-" + n + ".");
                case 1 -> out.sendError(status(n));
                case 2 ->
                    in.startAsync()
                        .start(
                            () -> {
                              throw failure;
                            });
                default -> throw failure;
              }
            });
    Set<String> ids = ConcurrentHashMap.newKeySet();
    ExecutorService callers = Executors.newFixedThreadPool(CONNECTIONS);
    try (Container.Running server =
        container.start(
            context -> {
              new MishapFilter(Mishap.builder().withoutBuiltIn(Stage.REPORT).build())
                  .register(context);
              routes.addTo(context);
            })) {
      for (Future<Object> call :
          callers.invokeAll(
              IntStream.range(0, REQUESTS)
                  .<Callable<Object>>mapToObj(
                      n ->
                          () -> {
                            check(
                                n, server.get(path + "?n=" + n, "Accept", ACCEPTS.get(n % 3)), ids);
                            return n;
                          })
                  .toList())) {
        call.get();
      }
    } finally {
      callers.shutdownNow();
    }
    assertThat(ids).hasSize(REQUESTS / 5 * 4);
  }

  private static int status(int n) {
    return n % 5 == 0 ? 200 : 409 + n % 150;
  }

  private static void check(int n, HttpResponse<String> response, Set<String> ids) {
    assertThat(response.statusCode()).isEqualTo(status(n));
    boolean thrown = n % 5 > 1;
    assertThat(response.headers().allValues("X-Caller"))
        .isEqualTo(thrown ? List.of("" + n) : List.of());
    assertThat(response.body().contains("caller-" + n + "."))
        .isEqualTo(n % 5 != 1 && status(n) < 500);
    assertThat(response.body().replace("caller-" + n + ".", "")).doesNotContain("caller-");
    response
        .headers()
        .firstValue("Incident-Id")
        .ifPresent(
            id -> {
              assertThat(response.body()).contains(id);
              ids.add(id);
            });
  }
}
