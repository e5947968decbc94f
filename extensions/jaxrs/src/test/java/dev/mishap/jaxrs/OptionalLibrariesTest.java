package dev.mishap.jaxrs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.mishap.Mishap;
import dev.mishap.testing.ChildJvm;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.glassfish.jersey.jdkhttp.JdkHttpHandlerContainer;
import org.glassfish.jersey.server.ContainerFactory;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;
import org.junit.jupiter.api.Test;

/** Runs one implementation with none of the optional libraries. */
class OptionalLibrariesTest {
  /** Uses nothing that is optional. */
  @Path("/")
  public static final class Resource {
    @POST
    public StreamingOutput stream(@QueryParam("bytes") int bytes) {
      return out -> {
        out.write(new byte[bytes]);
        throw new IOException("The disk is gone");
      };
    }
  }

  public static void main(String[] args) throws IOException {
    int port =
        Implementation.IS_JERSEY
            ? OnJdk.start()
            : new OnResteasy()
                .start(
                    Set.of(Resource.class),
                    new ArrayList<>(List.of(new MishapFeature(Mishap.create()))));
    for (int bytes : new int[] {0, 100_000}) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
        socket.setSoTimeout(60_000);
        socket
            .getOutputStream()
            .write(
                ("POST /?bytes=" + bytes + " HTTP/1.1\r\nHost: shop\r\nConnection: close\r\n\r\n")
                    .getBytes(UTF_8));
        String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
        boolean whole = reply.endsWith("}") || reply.endsWith("\r\n0\r\n\r\n");
        System.err.println(reply.substring(0, 12) + (whole ? " whole" : " cut"));
      }
    }
    System.exit(0);
  }

  @Test
  void answersAndAborts() throws Exception {
    ChildJvm child = new ChildJvm(OptionalLibrariesTest.class);
    for (String jar :
        List.of("servlet", "tomcat", "validator", "bean-validation", "jackson2", "jersey-media")) {
      child = child.without(jar);
    }
    ChildJvm.Result result = child.run();
    assertThat(result.err())
        .contains("HTTP/1.1 500 whole", "HTTP/1.1 200 cut")
        .doesNotContain("The disk is gone");
    assertThat(result.out()).contains("client=127.0.0.1", "already committed");
  }

  private static final class OnJdk {
    static int start() throws IOException {
      ResourceConfig config =
          new ResourceConfig(Resource.class)
              .property(ServerProperties.WADL_FEATURE_DISABLE, true)
              .register(new MishapFeature(Mishap.create()));
      HttpServer server =
          HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
      server.createContext(
          "/", ContainerFactory.createContainer(JdkHttpHandlerContainer.class, config));
      server.start();
      return server.getAddress().getPort();
    }
  }
}
