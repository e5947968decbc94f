package dev.mishap.mail;

import jakarta.mail.Address;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Transport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends a mail to those of its recipients whom the server accepts. */
final class MailTransport {
  private MailTransport() {}

  /**
   * Returns null if everybody got the mail, or else an exception that names those who did not.
   *
   * @throws MessagingException if nobody got it
   */
  static @Nullable MessagingException send(Message message) throws MessagingException {
    try {
      Transport.send(message);
      return null;
    } catch (SendFailedException refused) {
      List<Address> missed = list(refused.getInvalidAddresses());
      boolean reached = !list(refused.getValidSentAddresses()).isEmpty();
      // One refused address stops the mail for everybody. The rest are tried one by one, because
      // they include any that the server refused only for now.
      for (Address address : list(refused.getValidUnsentAddresses())) {
        try {
          Transport.send(message, new Address[] {address});
          reached = true;
        } catch (MessagingException e) {
          missed.add(address);
        }
      }
      if (!reached) {
        throw refused;
      }
      return missed.isEmpty()
          ? null
          : new MessagingException(
              "The server refused " + missed + ". The other recipients got the mail.", refused);
    }
  }

  private static List<Address> list(Address @Nullable [] addresses) {
    return addresses == null ? new ArrayList<>() : new ArrayList<>(List.of(addresses));
  }
}
