package org.glassfish.jersey.netty.httpserver;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetAddress;
import java.net.URI;
import org.glassfish.jersey.server.ResourceConfig;

/** Starts Jersey's Netty container. Jersey's own factory would listen on every interface. */
public final class LoopbackNetty {
  private LoopbackNetty() {}

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the threads to end.
  public static Channel start(ResourceConfig config) {
    EventLoopGroup threads = new NioEventLoopGroup(1);
    Channel server =
        new ServerBootstrap()
            .group(threads)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new JerseyServerInitializer(
                    URI.create("http://127.0.0.1/"), null, new NettyHttpContainer(config), config))
            .bind(InetAddress.getLoopbackAddress(), 0)
            .syncUninterruptibly()
            .channel();
    server.closeFuture().addListener(closed -> threads.shutdownGracefully());
    return server;
  }
}
