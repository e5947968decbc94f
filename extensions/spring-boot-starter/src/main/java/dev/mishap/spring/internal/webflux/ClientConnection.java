package dev.mishap.spring.internal.webflux;

import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.util.ClassUtils;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.netty.http.server.HttpServerResponse;

/** What only the server knows of a WebFlux request's connection. */
final class ClientConnection {
  private static final boolean NETTY =
      ClassUtils.isPresent(
          "reactor.netty.http.server.HttpServerResponse", ClientConnection.class.getClassLoader());

  private ClientConnection() {}

  /** Another service's connection breaks with the same words, so the client's own is asked. */
  static boolean clientLeft(ServerHttpResponse response, Throwable thrown) {
    if (!DisconnectedClientHelper.isClientDisconnectedException(thrown)) {
      return false;
    }
    Object server = nativeResponse(response);
    return (NETTY && Netty.is(server)) ? !Netty.isOpen(server) : response.isCommitted();
  }

  /**
   * Cuts the transfer short, so that the client cannot take it for whole. Returns whether it did.
   */
  static boolean abort(ServerHttpResponse response) {
    Object server = nativeResponse(response);
    if (!NETTY || !Netty.is(server)) {
      return false;
    }
    Netty.close(server);
    return true;
  }

  private static Object nativeResponse(ServerHttpResponse response) {
    try {
      return ServerHttpResponseDecorator.getNativeResponse(response);
    } catch (IllegalArgumentException | IllegalStateException mock) {
      return response;
    }
  }

  /** Loaded only if Reactor Netty is there. */
  private static final class Netty {
    private Netty() {}

    static boolean is(Object response) {
      return response instanceof HttpServerResponse;
    }

    static boolean isOpen(Object response) {
      AtomicBoolean open = new AtomicBoolean();
      ((HttpServerResponse) response)
          .withConnection(connection -> open.set(connection.channel().isActive()));
      return open.get();
    }

    // The future only says when the close has finished.
    @SuppressWarnings("FutureReturnValueIgnored")
    static void close(Object response) {
      ((HttpServerResponse) response)
          .withConnection(connection -> connection.channel().flush().close());
    }
  }
}
