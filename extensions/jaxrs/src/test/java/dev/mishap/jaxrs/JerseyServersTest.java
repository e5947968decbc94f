package dev.mishap.jaxrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.Shop;
import dev.mishap.Mishap;
import dev.mishap.testing.LogCapture;
import io.netty.channel.Channel;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.function.IntConsumer;
import org.eclipse.jetty.server.ServerConnector;
import org.glassfish.jersey.internal.MapPropertiesDelegate;
import org.glassfish.jersey.jetty.JettyHttpContainer;
import org.glassfish.jersey.netty.httpserver.LoopbackNetty;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.ContainerFactory;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Jersey on the servers that the other tests leave out, and on one that Mishap does not know. */
class JerseyServersTest {
  @RegisterExtension final LogCapture log = new LogCapture();

  @BeforeEach
  void onlyOnJersey() {
    assumeTrue(Implementation.IS_JERSEY);
  }

  private void assertAbortsAndLogsTheClient(int port) {
    assertThatThrownBy(
            () -> new Site(port).call("POST", "/stream?bytes=100000", null, "Fail-With", "bug"))
        .isInstanceOf(IOException.class);
    assertThat(log.only().getFormattedMessage()).contains("client=127.0.0.1", "already committed");
  }

  @Test
  void transferIsAbortedOnJettysCore() throws Exception {
    Jersey.onJetty(this::assertAbortsAndLogsTheClient);
  }

  @Test
  void transferIsAbortedOnNetty() {
    Jersey.onNetty(this::assertAbortsAndLogsTheClient);
  }

  /** The abort races with the event loop, so one try proves little. */
  @Test
  void noTransferOnNettyEndsAsIfItWereWhole() {
    Jersey.onNetty(
        port -> {
          for (int i = 0; i < 200; i++) {
            assertThatThrownBy(
                    () ->
                        new Site(port).call("POST", "/stream?bytes=9000", null, "Fail-With", "bug"))
                .isInstanceOf(IOException.class);
          }
        });
  }

  @Test
  void unknownServerLogsEachFailureAndWarnsOnce() {
    Jersey.failTwiceWithoutAServer();

    assertThat(log.messages()).filteredOn(entry -> entry.contains("already committed")).hasSize(2);
    assertThat(log.text())
        .containsOnlyOnce("cannot abort a transfer on this server")
        .containsOnlyOnce("cannot log the client's address");
  }

  /** In a class of its own, so that the test loads without Jersey. */
  static final class Jersey {
    static ResourceConfig config() {
      return new ResourceConfig(Shop.class)
          .property(ServerProperties.WADL_FEATURE_DISABLE, true)
          .register(new MishapFeature(Mishap.create()));
    }

    static void onJetty(IntConsumer withPort) throws Exception {
      var server =
          new org.eclipse.jetty.server.Server(
              new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      server.setHandler(ContainerFactory.createContainer(JettyHttpContainer.class, config()));
      server.start();
      try {
        withPort.accept(((ServerConnector) server.getConnectors()[0]).getLocalPort());
      } finally {
        server.stop();
      }
    }

    static void onNetty(IntConsumer withPort) {
      Channel server = LoopbackNetty.start(config());
      try {
        withPort.accept(((InetSocketAddress) server.localAddress()).getPort());
      } finally {
        assertThat(server.close().awaitUninterruptibly(60_000)).as("the loop is free").isTrue();
      }
    }

    static void failTwiceWithoutAServer() {
      ApplicationHandler application = new ApplicationHandler(config());
      URI base = URI.create("http://127.0.0.1/");
      for (int i = 0; i < 2; i++) {
        ContainerRequest request =
            new ContainerRequest(
                base,
                base.resolve("stream?bytes=100000"),
                "POST",
                null,
                new MapPropertiesDelegate(),
                application.getConfiguration());
        request.header("Fail-With", "bug");
        var unused = application.apply(request, OutputStream.nullOutputStream());
      }
      application.onShutdown(null);
    }
  }
}
