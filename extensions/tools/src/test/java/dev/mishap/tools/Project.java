package dev.mishap.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.testing.ChildJvm;
import dev.mishap.testing.Fixtures;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** A source root that a test fills, runs the tools on, and compiles. */
record Project(Path root) {

  Path write(String file, String text) throws IOException {
    return Fixtures.write(root.resolve(file), text);
  }

  String read(String file) throws IOException {
    return Files.readString(root.resolve(file));
  }

  ChildJvm.Result run(String command, String... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Stream.concat(Stream.of(command, root.toString()), Stream.of(more)).toArray(String[]::new);
    int code =
        MishapTools.cli()
            .execute(
                MishapTools.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)),
                args);
    return new ChildJvm.Result(code, relative(out), relative(err));
  }

  String succeed(String command, String... more) {
    ChildJvm.Result result = run(command, more);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result.out();
  }

  String refuse(String command, String... more) {
    ChildJvm.Result result = run(command, more);
    assertThat(result.exitCode()).as(result.err()).isEqualTo(65);
    return result.err();
  }

  List<Path> sources() {
    return Folders.find(List.of(root), name -> name.endsWith(".java"));
  }

  void assertCompiles() {
    List<String> args =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-nowarn",
                "-encoding",
                "UTF-8",
                "-d",
                root.resolve("classes").toString(),
                "-cp",
                System.getProperty("java.class.path")));
    sources().forEach(file -> args.add(file.toString()));
    String errors =
        Fixtures.standardErrorOf(
            () ->
                System.err.print(
                    "exit "
                        + ToolProvider.getSystemJavaCompiler()
                            .run(null, null, null, args.toArray(String[]::new))));
    assertThat(errors).endsWith("exit 0");
  }

  private String relative(StringWriter text) {
    return text.toString().replace(root + "/", "");
  }
}
