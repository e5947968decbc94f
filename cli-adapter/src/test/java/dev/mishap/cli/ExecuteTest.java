package dev.mishap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.exception.BusinessException;
import dev.mishap.testing.Fixtures;
import dev.mishap.testing.LogCapture;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import picocli.CommandLine;

class ExecuteTest {
  @RegisterExtension final LogCapture log = new LogCapture();
  private final StringWriter err = new StringWriter();
  private final CommandLine command = new CommandLine(new Tool()).setErr(new PrintWriter(err));
  private final MishapCli cli = MishapCli.of(Mishap.create());

  @Test
  void executeReturnsTheCodeAndTouchesNothingGlobal() {
    PrintStream out = System.out;
    Thread.UncaughtExceptionHandler handler = Thread.getDefaultUncaughtExceptionHandler();
    assertThat(cli.execute(command, "expected")).isEqualTo(65);
    assertThat(cli.execute(() -> {})).isZero();
    assertThat(log.only().getFormattedMessage())
        .contains(Fixtures.idIn(err.toString()), "in command tool expected -> exit 65");
    assertThat(System.out).isSameAs(out);
    assertThat(Thread.getDefaultUncaughtExceptionHandler()).isSameAs(handler);
  }

  @Test
  void usageErrorIsPicoclisOwn() {
    assertThat(cli.execute(command, "expectd")).isEqualTo(2);
    assertThat(err.toString()).contains("Did you mean: tool expected");
    assertThat(log.events()).isEmpty();
  }

  @Test
  void usersMapperWinsOverTheExceptionAndARuleOverBoth() {
    command.setExitCodeExceptionMapper(thrown -> thrown instanceof BusinessException ? 9 : 8);
    assertThat(cli.execute(command, "expected")).isEqualTo(9);
    assertThat(
            MishapCli.of(Mishap.builder().onCode("ORDER.SHIPPED", rule -> rule.exitCode(7)).build())
                .execute(command, "expected"))
        .isEqualTo(7);
  }

  @Test
  void usersOwnHandlerStillSettlesWhatItWants() {
    assertThat(
            cli.execute(
                command.setExecutionExceptionHandler((thrown, failed, parsed) -> 42), "expected"))
        .isEqualTo(42);
    assertThat(log.events()).isEmpty();
  }
}
