package dev.mishap.vertx;

import dev.mishap.exception.HttpException;

/**
 * Stands for the router's own 404 or 405. Debug mode tells it by this class's name from the same
 * status in a call of {@code fail}.
 */
final class NoRoute extends HttpException {
  private static final long serialVersionUID = 1L;

  NoRoute(int status) {
    super(status, null);
  }
}
