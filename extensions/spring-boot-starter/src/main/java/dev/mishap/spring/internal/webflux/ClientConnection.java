package dev.mishap.spring.internal.webflux;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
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

  /**
   * Spring takes any broken connection for the client's, though it may be that to another service.
   * So the server is asked whether the client's is still open.
   */
  static boolean clientLeft(ServerHttpResponse response, Throwable thrown) {
    if (!DisconnectedClientHelper.isClientDisconnectedException(thrown)) {
      return false;
    }
    Object netty = nettyResponse(response);
    return netty != null ? !Netty.isOpen(netty) : response.isCommitted();
  }

  /**
   * Cuts the transfer short, so that the client cannot take it for whole. Returns whether it did.
   */
  static boolean abort(ServerHttpResponse response) {
    Object netty = nettyResponse(response);
    if (netty != null) {
      Netty.close(netty);
    }
    return netty != null;
  }

  private static @Nullable Object nettyResponse(ServerHttpResponse response) {
    try {
      Object server = ServerHttpResponseDecorator.getNativeResponse(response);
      return NETTY && server instanceof HttpServerResponse ? server : null;
    } catch (IllegalArgumentException | IllegalStateException mock) {
      return null;
    }
  }

  /** Loaded only if Reactor Netty is there. */
  private static final class Netty {
    private Netty() {}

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
