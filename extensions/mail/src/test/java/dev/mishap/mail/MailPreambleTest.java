package dev.mishap.mail;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class MailPreambleTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void hostIsNamedThoughItsNameDoesNotResolve(@TempDir Path folder) throws Exception {
    String host = ChildJvm.run(new ProcessBuilder("uname", "-n")).out().strip();
    ChildJvm child =
        new ChildJvm(PrintsHost.class)
            .env("HOSTNAME", "stale")
            .option("-Djdk.net.hosts.file=" + Fixtures.write(folder.resolve("hosts"), ""));

    assertThat(child.run().out()).isEqualTo(host);
  }

  static class PrintsHost {
    public static void main(String[] args) {
      System.out.print(MailPreamble.host());
    }
  }
}
