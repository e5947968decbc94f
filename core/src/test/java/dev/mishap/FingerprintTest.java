package dev.mishap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.acme.Bugs;
import com.acme.Orders;
import dev.mishap.exception.TechnicalException;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.http.HttpClient;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FingerprintTest {
  private final List<String> seen = new ArrayList<>();
  private final Mishap mishap =
      Mishap.builder()
          .on(
              UnsupportedOperationException.class,
              rule -> rule.translate(e -> new TechnicalException("A.B", "translated", null)))
          .push(
              Stage.REPORT,
              incident -> {
                seen.add(incident.fingerprint());
                return Flow.STOP;
              })
          .build();

  private String of(Throwable thrown, Channel channel) {
    seen.clear();
    mishap.handle(thrown, channel);
    return seen.get(0);
  }

  private Set<String> of(Stream<Throwable> all) {
    return all.toList().stream().map(thrown -> of(thrown, Http.JSON)).collect(Collectors.toSet());
  }

  /** Takes frames such as {@code com.acme.Shop.pay:12}, innermost first. */
  private static Throwable with(Throwable thrown, String... frames) {
    thrown.setStackTrace(
        Stream.of(frames)
            .map(
                frame -> {
                  int dot = frame.lastIndexOf('.');
                  int colon = frame.indexOf(':');
                  return new StackTraceElement(
                      frame.substring(0, dot),
                      frame.substring(dot + 1, colon < 0 ? frame.length() : colon),
                      colon < 0 ? null : "Source.java",
                      colon < 0 ? -1 : Integer.parseInt(frame.substring(colon + 1)));
                })
            .toArray(StackTraceElement[]::new));
    return thrown;
  }

  @Test
  void twoBugsThroughOneHelperAreTwo() {
    assertThat(
            of(Stream.of(true, false, true).map(first -> catchThrowable(() -> Bugs.ship(first)))))
        .hasSize(2);
  }

  @Test
  void twoCallsToOneLibraryAreTwoWithOrWithoutTheApplicationsFrames() {
    assertThat(
            of(
                Stream.of("read", "write")
                    .map(
                        method ->
                            with(
                                new IOException(),
                                "io.netty.Checks.check:3",
                                "io.netty.Codec." + method + ":5",
                                "com.acme.Shop.pay:8"))))
        .hasSize(2);
    assertThat(
            of(
                Stream.of("read:5", "write:9")
                    .map(
                        method ->
                            with(
                                new IllegalStateException(),
                                "java.util.Objects.requireNonNull:1",
                                "io.netty.Checks.check:3",
                                "io.netty.Codec." + method,
                                "java.lang.Thread.run:8"))))
        .hasSize(2);
  }

  /** Each row has one bug's frames before a deploy and after it. S is the application's shop. */
  @ParameterizedTest
  @CsvSource({
    "S.pay:12 S.post:4, S.pay:13 S.post:40",
    "S.lambda$pay$0:12 S.pay:11, S.lambda$pay$7:12 S.pay:11",
    "S$1.run:12 S.pay:11, S$2.run:12 S.pay:11",
    "S.pay$lambda-0:12 S$pay$1.invoke:3, S.pay$lambda-3:12 S$pay$2.invoke:3",
    "S$_pay_closure1.doCall:12, S$_pay_closure12.doCall:12",
    "org.h2.Db.check:1 org.h2.Db.save:2 S.pay:3, org.h2.b.C.d:1 org.h2.Db2.save:9 S.pay:3",
    "org.h2.Db.check:1 org.h2.Db.save:2, org.h2.Rules.more:7 org.h2.Db.test:5 org.h2.Db.save:6",
    "S.pay:3 org.apache.Chain.doFilter:1 S.audit:5, S.pay:3 org.apache.Chain.doFilter:1 S.trace:5",
    "S.pay:3 org.apache.Chain.doFilter:1 S.audit:5, S.pay:3 org.apache.Chain.doFilter:1",
    "org.h2.Db.save:2 org.apache.Chain.doFilter:1 S.audit:5, org.h2.Db.save:2 org.apache.Chain.doFilter:1",
    "S.pay:3 S.post:4, S.pay:3 org.springframework.Call.proceed:1 S.log:2 S.time:7 org.springframework.Aop.invoke:8 S.post:4",
    "org.h2.Db.io:1 org.h2.Db.save:2 S.pay:3, org.h2.Db.io:1 okhttp3.Chain.proceed:1 S.intercept:4 org.h2.Db.save:2 S.pay:3"
  })
  void deployChangesNone(String before, String after) {
    assertThat(
            of(
                Stream.of(before, after)
                    .map(frames -> frames.replaceAll("\\bS\\b", "com.acme.Shop").split(" ", -1))
                    .map(frames -> with(new IOException(), frames))))
        .hasSize(1);
  }

  @Test
  void noLineNumberAndNoFrameInsideALibraryOrBelowAFilterChainPlaysAPart() {
    Random random = new Random(7);
    Stream<Throwable> builds =
        Stream.generate(
            () -> {
              List<String> frames = new ArrayList<>();
              random
                  .ints(random.nextInt(8), 0, 99)
                  .forEach(n -> frames.add("org.h2.p" + n + ".Db.m" + n));
              frames.add("org.h2.Db" + random.nextInt(9) + ".save");
              frames.add("com.acme.Shop.lambda$pay$" + random.nextInt(20));
              frames.add("com.acme.Shop.pay");
              frames.add("org.apache.Chain.doFilter");
              random
                  .ints(random.nextInt(4), 0, 99)
                  .forEach(n -> frames.add("com.acme.Filter.m" + n));
              frames.replaceAll(frame -> frame + ":" + random.nextInt(1, 999));
              return with(new IOException(), frames.toArray(String[]::new));
            });
    assertThat(of(builds.limit(200))).hasSize(1);
  }

  @Test
  void bugsOfTwoFiltersAreTwo() {
    assertThat(
            of(
                Stream.of("Audit", "Tenant")
                    .map(
                        filter ->
                            with(
                                new IOException(),
                                "com.acme." + filter + ".doFilter:4",
                                "org.apache.Chain.doFilter:1"))))
        .hasSize(2);
  }

  @Test
  void twoCodesFromOneLineAreTwo() {
    assertThat(of(Stream.of("A.B", "A.C", "A.B").map(Bugs::coded))).hasSize(2);
  }

  @Test
  void twoBugsThatOneRuleTranslatesAreTwo() {
    assertThat(
            of(
                Stream.of(1, 2, 1)
                    .map(
                        n ->
                            with(
                                new UnsupportedOperationException(),
                                "com.acme.Shop.pay" + n + ":3"))))
        .hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "GET /orders/7, GET /users/7, false",
    "GET /v1/orders, GET /v2/orders, false",
    "GET /orders/7, PUT /orders/7, false",
    "GET /orders/7/lines, GET /orders/81/lines, true",
    "GET /o/01a2993a-867b-78cc-bd23-fa9756c142eb, GET /o/fa9756c1-aaaa-78cc-bd23-fa9756c14200, true",
    "GET /orders/AB-17, GET /orders/AB-9, true",
    "pool-1-thread-3, pool-2-thread-11, true"
  })
  void framelessFailuresGoByTheirRoute(String one, String other, boolean same) {
    List<String> prints =
        Stream.of(one, other)
            .map(name -> of(with(new NullPointerException()), Channel.of(Channel.Kind.HTTP, name)))
            .toList();
    assertThat(prints.get(0).equals(prints.get(1))).isEqualTo(same);
  }

  @ParameterizedTest
  @CsvSource({
    "jdk.proxy2.$Proxy12.pay, jdk.proxy3.$Proxy31.pay",
    "com.acme.$Proxy12.pay, com.sun.proxy.$Proxy31.pay",
    "jdk.internal.reflect.NativeMethodAccessorImpl.invoke:77, jdk.internal.reflect.GeneratedMethodAccessor9.invoke",
    "com.acme.Shop$$SpringCGLIB$$0.pay, com.acme.Shop$$SpringCGLIB$$1.pay",
    "com.acme.Shop$$EnhancerByGuice$$1a2b.pay:1, com.acme.Shop$$EnhancerByGuice$$ff31.pay:1",
    "com.acme.Shop$HibernateProxy$aXbYcZ.pay, com.acme.Shop$HibernateProxy$QrStUv.pay",
    "com.acme.Shop$$Lambda$14/0x0800.run, com.acme.Shop$$Lambda/0x0900.run",
    "org.mvel2.ASMAccessorImpl_123.get, org.mvel2.ASMAccessorImpl_987.get",
    "Script1.run:3, Script27.run:3"
  })
  void generatedNamesPlayNoPart(String one, String other) {
    for (int place = 0; place < 3; place++) {
      int at = place;
      assertThat(
              of(
                  Stream.of(one, other)
                      .map(
                          generated -> {
                            List<String> frames =
                                new ArrayList<>(
                                    List.of("com.acme.Shop.pay:12", "com.acme.Web.post:4"));
                            frames.add(at, generated);
                            return with(new IOException(), frames.toArray(String[]::new));
                          })))
          .hasSize(1);
    }
  }

  @Test
  void reflectionThatWarmsUpIsOneBug() throws Exception {
    Method number = Bugs.class.getMethod("number", String.class);
    assertThat(
            of(
                IntStream.range(0, 40)
                    .mapToObj(i -> catchThrowable(() -> number.invoke(null, "x")))))
        .hasSize(1);
  }

  @Test
  void neitherTheInputNorTheDepthOfARecursionPlaysAPart() {
    assertThat(of(Stream.of("x", "", null, "-").map(t -> catchThrowable(() -> Bugs.number(t)))))
        .hasSize(1);
    assertThat(of(Stream.of("{1", "[1 2").map(j -> catchThrowable(() -> Bugs.read(j))))).hasSize(1);
    assertThat(of(Stream.of(0, 1, 2, 30).map(n -> catchThrowable(() -> Bugs.failAtDepth(n)))))
        .hasSize(1);
  }

  @Test
  void threadThatHappensToRunATaskPlaysNoPart() {
    assertThat(
            of(Stream.of(true, false).map(done -> catchThrowable(() -> Bugs.priceWhenDone(done)))))
        .hasSize(1);
    HttpClient client = HttpClient.newHttpClient();
    int closed = Fixtures.freePort();
    assertThat(
            of(
                IntStream.range(0, 60)
                    .mapToObj(i -> catchThrowable(() -> Bugs.call(client, closed)))))
        .hasSize(1);
  }

  @Test
  void overflowIsOneBugWhereverItsTraceBegins() {
    StackTraceElement[] stack = catchThrowable(() -> Bugs.ping(0)).getStackTrace();
    Stream<Throwable> shifted =
        IntStream.range(0, 12)
            .mapToObj(
                start -> {
                  Throwable overflow = new StackOverflowError();
                  overflow.setStackTrace(Arrays.copyOfRange(stack, start, stack.length));
                  return overflow;
                });
    Set<String> prints = of(Stream.concat(shifted, Stream.of(catchThrowable(() -> Bugs.pong(0)))));
    assertThat(prints)
        .hasSize(1)
        .doesNotContain(of(catchThrowable(() -> Orders.recurse(0)), Http.JSON));
  }

  @Test
  void fullHeapIsOneBugWhoeverAskedLast() {
    assertThat(
            of(
                Stream.of(1, 2)
                    .map(n -> with(new OutOfMemoryError("Java heap space"), "com.acme.A.b:" + n))))
        .hasSize(1);
  }

  @Test
  void neitherWrappersNorTheSizeOfABatchPlayAPart() {
    List<Throwable> bugs = Stream.of(1, 2, 3).<Throwable>map(n -> Orders.failure("" + n)).toList();
    assertThat(
            of(
                Stream.of(
                    bugs.get(0),
                    new CompletionException(bugs.get(1)),
                    new ExecutionException(bugs.get(2)))))
        .hasSize(1);
    assertThat(
            of(
                Stream.of(0, 1, 5)
                    .map(
                        rows -> {
                          SQLException batch = new SQLException();
                          for (int i = 0; i < rows; i++) {
                            batch.setNextException(new SQLException());
                          }
                          return with(batch, "com.acme.Shop.save:3");
                        })))
        .hasSize(1);
  }
}
