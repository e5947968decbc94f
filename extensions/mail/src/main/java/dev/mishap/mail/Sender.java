package dev.mishap.mail;

import dev.mishap.Incident;
import java.net.InetAddress;
import java.net.UnknownHostException;

/** Says which program on which machine a mail comes from. */
final class Sender {
  private Sender() {}

  /** Returns the lines that open every mail. It may wait for a name server. */
  static String describe(Incident incident) {
    return line("Application", incident.applicationName())
        + line("Version", incident.applicationVersion())
        + line("Host", host());
  }

  private static String line(String label, String value) {
    return label + ": " + (value.isEmpty() ? "unknown" : Digest.oneLine(value, 200)) + "\n";
  }

  private static String host() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      // The JDK knows the name though it cannot resolve it, and starts its message with it.
      String message = String.valueOf(e.getMessage());
      return message.indexOf(':') > 0
          ? message.substring(0, message.indexOf(':'))
          : System.getenv().getOrDefault("HOSTNAME", "");
    }
  }
}
