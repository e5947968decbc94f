package dev.mishap.tools.internal.generate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.mishap.tools.internal.io.AtomicFile;
import dev.mishap.tools.internal.io.Terminal;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.io.UnicodeEscapes;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ComponentOptions;
import dev.mishap.tools.internal.source.SyntaxNode;
import dev.mishap.tools.internal.source.TypeHierarchy;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code generate} command. It checks every request before it writes any file. */
@Command(name = "generate", description = "Writes a component's marker interface and exceptions.")
public final class GenerateCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;
  @Mixin ComponentOptions component = new ComponentOptions();

  @Parameters(
      index = "2..*",
      arity = "1..*",
      paramLabel = "NAME",
      description = "An exception to have an own subclass of, or Parent:Child.")
  List<String> requests = new ArrayList<>();

  @Option(names = "--prefix", description = "Starts the names (default: the package's last part).")
  @Nullable String prefix;

  @Option(names = "--force", description = "Overwrite exceptions that exist.")
  boolean force;

  @Override
  public void run() {
    ToolException.requireCompiler();
    if (prefix != null && !SourceVersion.isIdentifier(prefix)) {
      throw ToolException.input("--prefix must be the start of a class name, such as Billing");
    }
    Compilation sources = component.read();
    Map<Path, String> files = files(sources);
    for (Path file : sources.unreadable().keySet()) {
      if (component.folder().equals(file.getParent()) && !(force && files.containsKey(file))) {
        throw ToolException.input(sources.unreadable().get(file) + ". Nothing was written");
      }
    }
    var existing =
        files.keySet().stream().filter(f -> Files.exists(f, LinkOption.NOFOLLOW_LINKS)).toList();
    if (!force && !existing.isEmpty()) {
      throw ToolException.input(
          "Nothing was written, as these exist: " + existing + ". Use --force to overwrite them");
    }
    for (Compilation.CompileError error : sources.with(files).errors()) {
      // A parent's constructor may name a type of a dependency, which is missing here.
      if (files.containsKey(error.file()) && !error.code().endsWith("doesnt.exist")) {
        throw ToolException.input(error.file() + " would not compile: " + error.message());
      }
    }
    files.keySet().forEach(AtomicFile::requireWritable);
    for (Map.Entry<Path, String> file : files.entrySet()) {
      AtomicFile.write(file.getKey(), UnicodeEscapes.ascii(file.getValue()).getBytes(UTF_8));
      Terminal.print(requireNonNull(spec).commandLine().getOut(), "wrote " + file.getKey());
    }
  }

  private Map<Path, String> files(Compilation sources) {
    String last = TypeHierarchy.simple(component.name());
    String start =
        prefix != null ? prefix : Character.toUpperCase(last.charAt(0)) + last.substring(1);
    String marker = start + ComponentOptions.MARKER_SUFFIX;
    NameClashCheck names = new NameClashCheck(component, sources);
    Map<Path, String> files = new LinkedHashMap<>();
    SyntaxNode existing = sources.declaration(component.qualify(marker));
    if (existing == null) {
      names.check(marker);
      files.put(component.file(marker), PlannedException.marker(component.name(), marker));
    }
    for (PlannedException planned :
        new ExceptionPlanner(component, sources).plan(start, requests)) {
      if (planned.name().equals(marker)) {
        throw ToolException.input(marker + " is the marker interface's name");
      }
      names.check(planned.name());
      files.put(component.file(planned.name()), planned.source(component.name(), marker, sources));
    }
    return files;
  }
}
