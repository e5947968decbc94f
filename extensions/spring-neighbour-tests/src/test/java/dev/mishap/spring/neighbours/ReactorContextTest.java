package dev.mishap.spring.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.LogCapture;
import io.micrometer.context.ContextRegistry;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.MDC;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Hooks;

@Tag("ci")
class ReactorContextTest {
  private static final String KEY = "tenant";
  private static RunningBank bank;

  @RegisterExtension final LogCapture log = new LogCapture();

  @BeforeAll
  static void start() {
    ContextRegistry.getInstance()
        .registerThreadLocalAccessor(
            KEY, () -> MDC.get(KEY), value -> MDC.put(KEY, value), () -> MDC.remove(KEY));
    WebFilter tenants =
        (exchange, chain) -> chain.filter(exchange).contextWrite(all -> all.put(KEY, "acme"));
    bank =
        RunningBank.start(
            "reactive",
            beans -> beans.registerBean("tenants", WebFilter.class, () -> tenants),
            "--spring.reactor.context-propagation=auto");
  }

  /** The hook and the registry are the whole JVM's, so later tests would have them too. */
  @AfterAll
  static void stop() {
    bank.close();
    Hooks.disableAutomaticContextPropagation();
    ContextRegistry.getInstance().removeThreadLocalAccessor(KEY);
  }

  @Test
  void entryHasTheMdcThatAFilterPutIntoReactorsContext() throws Exception {
    HttpResponse<String> answer = bank.call("POST /transfers/1 {}", "token");
    assertThat(log.only().getMDCPropertyMap())
        .containsEntry(KEY, "acme")
        .containsEntry("traceId", answer.headers().firstValue("Trace-Id").orElseThrow());
  }
}
