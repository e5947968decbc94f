package dev.mishap.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import jakarta.mail.Session;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** GreenMail accepts everybody, so this has a server that refuses the address "gone". */
class RefusalsTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  private final List<String> delivered = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @CsvSource({"550, false", "450, false", "550, true", "450, true"})
  void otherRecipientsGetEachMailOnceAndTheRefusedOneIsLogged(int reply, boolean partial)
      throws Exception {
    try (ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      new Thread(() -> serve(server, reply)).start();
      Properties smtp = new Properties();
      smtp.put("mail.smtp.host", server.getInetAddress().getHostAddress());
      smtp.put("mail.smtp.port", "" + server.getLocalPort());
      smtp.put("mail.smtp.sendpartial", "" + partial);
      Mishap mishap =
          Mishap.builder()
              .set("mishap.exit.deadline", "1m")
              .reportTo(
                  MailReporter.builder(
                          Session.getInstance(smtp),
                          "shop@example.com",
                          "ops@example.com, gone@example.com, dev@example.com")
                      .throttle(1, Duration.ofHours(1))
                      .build())
              .build();
      mishap.report(new IOException());
      mishap.report(new IllegalStateException());
      mishap.flush();
      assertThat(delivered)
          .containsExactly(
              "ops IOException", "dev IOException", "ops Digest of 1 more", "dev Digest of 1 more");
      assertThat(log.text()).contains("The server refused [gone@example.com]");
    }
  }

  private void serve(ServerSocket server, int refusal) {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        converse(
            new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)),
            new PrintStream(socket.getOutputStream(), true, UTF_8),
            refusal);
      } catch (IOException e) {
        // The test has closed the server, or the client has left.
      }
    }
  }

  private void converse(BufferedReader in, PrintStream out, int refusal) throws IOException {
    List<String> recipients = new ArrayList<>();
    out.print("220 ready\r\n");
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      if (line.startsWith("RCPT TO:<") && !line.contains("gone@")) {
        recipients.add(line.substring("RCPT TO:<".length(), line.indexOf('@')));
      } else if (line.equals("DATA")) {
        out.print("354 go on\r\n");
        for (String text = in.readLine(); !".".equals(text); text = in.readLine()) {
          for (String name : text.startsWith("Subject: ") ? recipients : List.<String>of()) {
            delivered.add(name + text.substring("Subject: [Mishap]".length()));
          }
        }
      }
      out.print((line.contains("gone@") ? refusal : line.equals("QUIT") ? 221 : 250) + " so\r\n");
    }
  }
}
