package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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

/** Checks every request, and only then writes. */
@Command(name = "generate", description = "Writes a component's marker interface and exceptions.")
final class GenerateCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;
  @Mixin Component component = new Component();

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
    Refusal.unlessCompilerIsPresent();
    if (prefix != null && !SourceVersion.isIdentifier(prefix)) {
      throw Refusal.input("--prefix must be the start of a class name, such as Billing");
    }
    Compilation sources = component.read();
    Map<Path, String> files = files(sources);
    for (Path file : sources.unreadable.keySet()) {
      if (component.folder().equals(file.getParent()) && !(force && files.containsKey(file))) {
        throw Refusal.input(sources.unreadable.get(file) + ". Nothing was written");
      }
    }
    var existing =
        files.keySet().stream().filter(f -> Files.exists(f, LinkOption.NOFOLLOW_LINKS)).toList();
    if (!force && !existing.isEmpty()) {
      throw Refusal.input(
          "Nothing was written, as these exist: " + existing + ". Use --force to overwrite them");
    }
    for (Compilation.Complaint error : sources.with(files).errors) {
      // A parent's constructor may name a type of a dependency, which is missing here.
      if (files.containsKey(error.file()) && !error.code().endsWith("doesnt.exist")) {
        throw Refusal.input(error.file() + " would not compile: " + error.message());
      }
    }
    files.keySet().forEach(AtomicFile::requireWritable);
    for (Map.Entry<Path, String> file : files.entrySet()) {
      AtomicFile.write(file.getKey(), UnicodeEscapes.ascii(file.getValue()).getBytes(UTF_8));
      Terminal.print(requireNonNull(spec).commandLine().getOut(), "wrote " + file.getKey());
    }
  }

  private Map<Path, String> files(Compilation sources) {
    String last = Hierarchy.simple(component.name);
    String start =
        prefix != null ? prefix : Character.toUpperCase(last.charAt(0)) + last.substring(1);
    String marker = start + Component.MARKER_SUFFIX;
    NewNames names = new NewNames(component, sources);
    Map<Path, String> files = new LinkedHashMap<>();
    Node existing = sources.declaration(component.qualify(marker));
    if (existing == null) {
      names.check(marker);
      files.put(component.file(marker), Blueprint.marker(component.name, marker));
    }
    for (Blueprint blueprint : new Blueprints(component, sources).plan(start, requests)) {
      if (blueprint.name().equals(marker)) {
        throw Refusal.input(marker + " is the marker interface's name");
      }
      names.check(blueprint.name());
      files.put(
          component.file(blueprint.name()), blueprint.source(component.name, marker, sources));
    }
    return files;
  }
}
