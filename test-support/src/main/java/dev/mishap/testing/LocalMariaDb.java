package dev.mishap.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A server of Debian's MariaDB on loopback, with the database {@code test} and no passwords. */
public final class LocalMariaDb implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("mariadb");
  private final int port = Fixtures.freePort();
  private final List<String> command;
  private Process server;

  public LocalMariaDb() throws IOException, InterruptedException {
    this(List.of("mariadb-install-db"), List.of("/usr/sbin/mariadbd", "--skip-grant-tables"));
  }

  private LocalMariaDb(List<String> install, List<String> serve)
      throws IOException, InterruptedException {
    ChildJvm.Result installed = ChildJvm.run(new ProcessBuilder(withFolder(install)));
    if (installed.exitCode() != 0) {
      throw new IOException(install + " failed: " + installed.out() + installed.err());
    }
    command = withFolder(serve);
    command.addAll(
        List.of(
            "--bind-address=127.0.0.1", "--port=" + port, "--socket=" + folder.resolve("socket")));
    server = launch();
  }

  /** Starts MySQL's {@code mysqld} in the same way. It has no database yet. */
  public static LocalMariaDb mysql(String program) throws IOException, InterruptedException {
    return new LocalMariaDb(
        List.of(program, "--initialize-insecure"), List.of(program, "--mysqlx=OFF"));
  }

  public String url() {
    return "jdbc:mariadb://127.0.0.1:" + port + "/test?user=root";
  }

  public int port() {
    return port;
  }

  /** Ends the server as a crash would. */
  public void kill() throws InterruptedException {
    server.destroyForcibly().waitFor();
  }

  /** Starts it again, on the same port. */
  public void start() throws IOException, InterruptedException {
    server = launch();
  }

  private List<String> withFolder(List<String> words) {
    List<String> all = new ArrayList<>(words);
    all.addAll(
        1,
        List.of(
            "--no-defaults",
            "--datadir=" + folder.resolve("data"),
            "--user=" + System.getProperty("user.name")));
    return all;
  }

  private Process launch() throws IOException, InterruptedException {
    Process started =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    while (!listens()) {
      if (!started.isAlive()) {
        throw new IOException("The server ended: " + Files.readString(folder.resolve("log")));
      }
      Thread.sleep(50);
    }
    return started;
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
    kill();
    Fixtures.delete(folder);
  }
}
