package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import dev.mishap.tools.internal.io.Folders;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** A source root that a test fills, runs the tools on, and compiles. */
public record Project(Path root) {

  public Path write(String file, String text) throws IOException {
    return Fixtures.write(root.resolve(file), text);
  }

  public String read(String file) throws IOException {
    return Files.readString(root.resolve(file));
  }

  public ChildJvm.Result run(String command, String... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    var args = Stream.concat(Stream.of(command, root.toString()), Stream.of(more));
    var line = MishapTools.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
    int code = MishapTools.cli().execute(line, args.toArray(String[]::new));
    return new ChildJvm.Result(code, relative(out), relative(err));
  }

  public String succeed(String command, String... more) {
    ChildJvm.Result result = run(command, more);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  public String refuse(String command, String... more) {
    ChildJvm.Result result = run(command, more);
    assertThat(result.exitCode()).as(result.err()).isEqualTo(65);
    return result.err();
  }

  public List<Path> sources() {
    return Folders.find(List.of(root), name -> name.endsWith(".java"));
  }

  public void assertCompiles() {
    var options = Stream.of("-proc:none", "-nowarn", "-encoding", "UTF-8", "-d", classes());
    var args =
        Stream.concat(options, sources().stream().map(Path::toString)).toArray(String[]::new);
    var errors = new ByteArrayOutputStream();
    int code = ToolProvider.getSystemJavaCompiler().run(null, null, errors, args);
    assertThat(code).as(errors.toString(UTF_8)).isZero();
  }

  String classes() {
    return root.resolve("classes").toString();
  }

  /** For properties, which get no temporary folder from JUnit. */
  static Project fresh() throws IOException {
    return new Project(Files.createTempDirectory(Path.of("target"), "project"));
  }

  private String relative(StringWriter text) {
    return text.toString().replace(root + "/", "");
  }
}
