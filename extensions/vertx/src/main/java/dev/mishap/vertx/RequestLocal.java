package dev.mishap.vertx;

import io.vertx.core.internal.VertxBootstrap;
import io.vertx.core.spi.VertxServiceProvider;
import io.vertx.core.spi.context.storage.ContextLocal;

/** Not for your use. Vert.x loads it as it starts, which gives each context a slot for Mishap. */
public final class RequestLocal implements VertxServiceProvider {
  static final ContextLocal<RoutedRequest> SLOT = ContextLocal.registerLocal(RoutedRequest.class);

  @Override
  public void init(VertxBootstrap bootstrap) {}
}
