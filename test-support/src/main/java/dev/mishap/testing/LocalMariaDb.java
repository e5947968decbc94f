package dev.mishap.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;

/** A server of Debian's MariaDB on loopback, with the database {@code test} and no passwords. */
public final class LocalMariaDb implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("mariadb");
  private final int port = Fixtures.freePort();
  private final Process server;

  public LocalMariaDb() throws IOException, InterruptedException {
    String data = "--datadir=" + folder.resolve("data");
    String user = "--user=" + System.getProperty("user.name");
    ChildJvm.Result installed =
        ChildJvm.run(new ProcessBuilder("mariadb-install-db", "--no-defaults", data, user));
    if (installed.exitCode() != 0) {
      throw new IOException("mariadb-install-db failed: " + installed.out() + installed.err());
    }
    server =
        new ProcessBuilder(
                "/usr/sbin/mariadbd",
                "--no-defaults",
                data,
                user,
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--socket=" + folder.resolve("socket"),
                "--skip-grant-tables")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    while (!listens()) {
      if (!server.isAlive()) {
        throw new IOException("MariaDB ended: " + Files.readString(folder.resolve("log")));
      }
      Thread.sleep(50);
    }
  }

  public String url() {
    return "jdbc:mariadb://127.0.0.1:" + port + "/test?user=root";
  }

  private boolean listens() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.getInputStream().read() >= 0;
    } catch (IOException notYet) {
      return false;
    }
  }

  @Override
  public void close() throws IOException, InterruptedException {
    server.destroyForcibly().waitFor();
    Fixtures.delete(folder);
  }
}
