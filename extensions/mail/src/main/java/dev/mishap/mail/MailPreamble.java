package dev.mishap.mail;

import dev.mishap.Incident;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Says which program on which machine a mail comes from. */
final class MailPreamble {
  private MailPreamble() {}

  /** Returns the lines that open every mail. It may wait for a name server. */
  static String describe(Incident incident) {
    return line("Application", incident.applicationName())
        + line("Version", incident.applicationVersion())
        + line("Host", host());
  }

  private static String line(String label, String value) {
    return label + ": " + (value.isEmpty() ? "unknown" : Digest.oneLine(value, 200)) + "\n";
  }

  static String host() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return unresolvedHost();
    }
  }

  /** The JDK gives no host name that it cannot resolve, as is common in a container. */
  private static String unresolvedHost() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return System.getenv()
          .getOrDefault("HOSTNAME", System.getenv().getOrDefault("COMPUTERNAME", ""));
    }
  }
}
