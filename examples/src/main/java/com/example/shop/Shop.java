package com.example.shop;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.mishap.exception.FieldError;
import dev.mishap.exception.HttpException;
import dev.mishap.exception.TechnicalException;
import dev.mishap.exception.ValidationException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The shop's work. Each action really fails, and none handles its failure for a port. */
final class Shop {
  static final List<String> ACTIONS = List.of("order", "prices", "import", "pay", "register");

  private record Payment(int orderId, BigDecimal amount, List<String> items, String cardToken) {}

  private final Map<Integer, String> orders = Map.of(1, "A teapot");

  String perform(String action) throws IOException {
    return switch (action) {
      case "order" -> order(7);
      case "prices" -> prices();
      case "import" -> new ObjectMapper().readTree("{\"item\": \"teapot\", }").toString();
      case "pay" ->
          pay(new Payment(1, new BigDecimal("24.90"), List.of("A teapot"), "demo-card-0815"));
      case "register" -> register("not an address");
      case "hello" -> order(1);
      default ->
          throw HttpException.notFound("The shop cannot " + action)
              .withHint("Try hello, or one of " + ACTIONS);
    };
  }

  private String order(int id) {
    String order = orders.get(id);
    if (order == null) {
      throw new OrderNotFound(id);
    }
    return order;
  }

  private static String prices() {
    try {
      return Files.readString(Path.of("prices", "winter.csv"));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot load the price list", e);
    }
  }

  private static String pay(Payment payment) throws IOException {
    InetSocketAddress gateway = abandonedAddress();
    try (Socket socket = new Socket()) {
      socket.connect(gateway, 2_000);
      return "Paid";
    } catch (IOException e) {
      throw new TechnicalException(
              "PAYMENT.GATEWAY.UNREACHABLE", "Cannot reach the payment gateway", e)
          .withContext("orderId", payment.orderId())
          .withContext("gateway", gateway)
          .withContext("apiKey", "demo-key-4711");
    }
  }

  private static String register(String email) {
    if (!email.contains("@")) {
      throw new ValidationException(
          "CUSTOMER.FORM.INVALID",
          "Please check the form",
          List.of(new FieldError("email", "must be an email address")));
    }
    return "Welcome";
  }

  /** A loopback port that was free a moment ago. */
  private static InetSocketAddress abandonedAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return new InetSocketAddress(socket.getInetAddress(), socket.getLocalPort());
    }
  }
}
