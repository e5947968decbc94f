package dev.mishap.testing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A PostgreSQL server of its own on loopback, which lets in the user {@code postgres} without a
 * password. The property {@code postgresql.bin} names the folder of its programs.
 */
public final class LocalPostgres implements AutoCloseable {
  private final Path programs =
      Path.of(requireNonNull(System.getProperty("postgresql.bin"), "Set -Dpostgresql.bin"));
  private final Path folder = Files.createTempDirectory("postgres");
  private final String data = folder.resolve("data").toString();
  private final int port = Fixtures.freePort();

  /** PostgreSQL refuses to run as root. */
  private final boolean asNobody = System.getProperty("user.name").equals("root");

  public LocalPostgres() throws IOException, InterruptedException {
    if (asNobody) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    run("initdb", "-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync");
    start();
  }

  /** Ends the server as a crash would. */
  public void kill() throws IOException, InterruptedException {
    run("pg_ctl", "stop", "-D", data, "-m", "immediate");
  }

  /** Starts it again, on the same port. */
  public void start() throws IOException, InterruptedException {
    String options = "-h 127.0.0.1 -p " + port + " -k " + folder;
    run("pg_ctl", "start", "-D", data, "-o", options, "-l", folder.resolve("log").toString());
  }

  /** Creates a database, and returns its JDBC URL. */
  public String createDatabase(String name) throws IOException, InterruptedException {
    run("createdb", "-h", "127.0.0.1", "-p", Integer.toString(port), "-U", "postgres", name);
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + name + "?user=postgres";
  }

  private void run(String program, String... args) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(asNobody ? List.of("runuser", "-u", "nobody", "--") : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(args));
    ChildJvm.Result result = ChildJvm.run(new ProcessBuilder(command).directory(folder.toFile()));
    if (result.exitCode() != 0) {
      throw new IOException(program + " failed: " + result.out() + result.err());
    }
  }

  @Override
  public void close() throws IOException, InterruptedException {
    kill();
    Fixtures.delete(folder);
  }
}
