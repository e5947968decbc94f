package dev.mishap.jaxrs;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** What Jakarta REST has no API for, on Grizzly, Netty, Jetty's core and the JDK's server. */
final class Servers {
  private static final String GRIZZLY = "org.glassfish.grizzly.http.server.Response";
  private static final String JDK = "com.sun.net.httpserver.HttpExchange";
  private static final String NETTY = "io.netty.channel.ChannelHandlerContext";
  private static final String JETTY = "org.eclipse.jetty.server.Request";

  private Servers() {}

  /** Closes the connection behind an implementation's writer, if the server is a known one. */
  static void abort(@Nullable Object writer, IOException reason) {
    if (writer == null) {
      return;
    }
    try {
      Internals owner = new Internals(writer);
      Internals found;
      if ((found = owner.field(GRIZZLY)) != null) {
        found.call("getRequest").call("getContext").call("getConnection").call("closeSilently");
      } else if ((found = owner.field(JDK)) != null) {
        // An exchange closes its connection if its stream cannot be closed.
        found.call("setStreams", found.call("getRequestBody").value(), new Broken(reason));
        found.call("close");
      } else if ((found = owner.field(NETTY)) != null) {
        found.call("close");
      } else if ((found = owner.field(JETTY)) != null) {
        found.call("getConnectionMetaData").call("getConnection").call("getEndPoint").call("close");
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      // The incident is logged, and nothing more is written.
    }
  }

  /** Returns the caller's address, or null. */
  static @Nullable String client(@Nullable Object writer) {
    if (writer == null) {
      return null;
    }
    try {
      Internals owner = new Internals(writer);
      Internals found;
      Object address = null;
      if ((found = owner.field(GRIZZLY)) != null) {
        address =
            found
                .call("getRequest")
                .call("getContext")
                .call("getConnection")
                .call("getPeerAddress")
                .value();
      } else if ((found = owner.field(JDK)) != null) {
        address = found.call("getRemoteAddress").value();
      } else if ((found = owner.field(NETTY)) != null) {
        address = found.call("channel").call("remoteAddress").value();
      } else if ((found = owner.field(JETTY)) != null) {
        address = found.call("getConnectionMetaData").call("getRemoteSocketAddress").value();
      }
      return address instanceof InetSocketAddress peer ? peer.getAddress().getHostAddress() : null;
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  private static final class Broken extends OutputStream {
    private final IOException reason;

    Broken(IOException reason) {
      this.reason = reason;
    }

    @Override
    public void write(int b) throws IOException {
      throw reason;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      throw reason;
    }

    @Override
    public void close() throws IOException {
      throw reason;
    }
  }
}
