package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has Prometheus's own tool run the manual's alert rule. */
@Tag("ci")
class AlertRuleTest {
  private static final String CASES =
      """
      rule_files: [rule.yaml]
      tests:
        - interval: 1m
          input_series:
            - series: mishap_incidents_total{job="shop",channel="http",code="NEW",status="500"}
              values: _x10 1x30
            - series: mishap_incidents_total{job="shop",channel="queue",code="OLD",status="500"}
              values: 4x20 5x20
            - series: mishap_incidents_total{job="shop",channel="http",code="none",status="404"}
              values: 1+1x40
          alert_rule_test:
            - {eval_time: 8m, alertname: MishapIncidents}
            - eval_time: 12m
              alertname: MishapIncidents
              exp_alerts:
                - exp_labels: {job: shop, channel: http, code: NEW}
                  exp_annotations: {summary: shop has http incidents with the code NEW}
            - eval_time: 23m
              alertname: MishapIncidents
              exp_alerts:
                - exp_labels: {job: shop, channel: queue, code: OLD}
                  exp_annotations: {summary: shop has queue incidents with the code OLD}
            - {eval_time: 30m, alertname: MishapIncidents}
      """;

  @Test
  void firesForAFirstAndAFurtherIncidentAndNotForClientErrors(@TempDir Path folder)
      throws Exception {
    String page = Files.readString(Fixtures.root().resolve("docs/metrics.md"));
    Fixtures.write(
        folder.resolve("rule.yaml"), page.replaceFirst("(?s).*```yaml\\R(.*?)```.*", "$1"));
    Path cases = Fixtures.write(folder.resolve("cases.yaml"), CASES);
    ChildJvm.Result result =
        ChildJvm.run(new ProcessBuilder("promtool", "test", "rules", cases.toString()));
    assertThat(result.exitCode()).as(result.out() + result.err()).isZero();
  }
}
