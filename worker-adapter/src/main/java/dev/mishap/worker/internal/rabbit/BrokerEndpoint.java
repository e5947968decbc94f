package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.Address;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import dev.mishap.worker.internal.vendor.rabbit.ReplyTexts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where the broker is.
 *
 * @param addresses the nodes of a cluster; empty for the factory's own host
 * @param replyTexts shared by all connections to it, so that each of its warnings is logged once
 */
public record BrokerEndpoint(
    ConnectionFactory factory, List<Address> addresses, ReplyTexts replyTexts) {
  static final int TIMEOUT_MILLIS = 5_000;

  private static final Pattern ADDRESS =
      Pattern.compile("(\\[[\\p{XDigit}:.%\\w]+]|[^\\s:/@\\[\\]]+)(?::(\\d{1,5}))?");

  public BrokerEndpoint(ConnectionFactory factory, List<Address> addresses) {
    this(factory, addresses, new ReplyTexts());
  }

  public static List<Address> parse(String list) {
    List<Address> addresses = new ArrayList<>();
    for (String item : list.split(",", -1)) {
      Matcher parts = ADDRESS.matcher(item.strip());
      if (!parts.matches()
          || (parts.group(2) != null && Integer.parseInt(parts.group(2)) > 65_535)) {
        // Not quoted, as a URI may hold a password.
        throw new IllegalArgumentException(
            "Address " + (addresses.size() + 1) + " is not of the form host or host:port");
      }
      addresses.add(Address.parseAddress(item.strip()));
    }
    return List.copyOf(addresses);
  }

  Connection connect() throws IOException, TimeoutException {
    ConnectionFactory own = factory.clone();
    // The client's own recovery silently ignores acknowledgements, and leaves a closed channel
    // closed.
    own.setAutomaticRecoveryEnabled(false);
    own.setChannelRpcTimeout(TIMEOUT_MILLIS);
    int given = own.getConnectionTimeout();
    own.setConnectionTimeout(given == 0 ? TIMEOUT_MILLIS : Math.min(given, TIMEOUT_MILLIS));
    return addresses.isEmpty()
        ? own.newConnection("mishap")
        : own.newConnection(addresses, "mishap");
  }
}
