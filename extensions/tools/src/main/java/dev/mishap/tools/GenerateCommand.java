package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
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
    CommandLine command = requireNonNull(spec).commandLine();
    if (prefix != null && !SourceVersion.isIdentifier(prefix)) {
      throw Refusal.input("--prefix must be the start of a class name, such as Billing");
    }
    SourceTree tree = component.read();
    tree.unreadable()
        .forEach(
            (file, why) -> {
              if (component.folder().equals(file.getParent()) && !(force && isRequested(file))) {
                throw Refusal.input(
                    why + ". New names cannot be checked against it, so nothing was written");
              }
            });
    Map<Path, String> files = files(tree);
    List<Path> existing =
        files.keySet().stream()
            .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
            .toList();
    if (!force && !existing.isEmpty()) {
      throw Refusal.input(
          "Nothing was written, as these exist: " + existing + ". Use --force to overwrite them");
    }
    files.forEach(
        (file, source) -> {
          AtomicFile.write(file, UnicodeEscapes.ascii(source).getBytes(UTF_8));
          Terminal.print(command.getOut(), "wrote " + file);
        });
  }

  private Map<Path, String> files(SourceTree tree) {
    Types types = component.types(tree);
    NewNames names = new NewNames(component, tree, types);
    Map<Path, String> files = new LinkedHashMap<>();
    String marker = prefix() + Component.MARKER_SUFFIX;
    TypeDeclaration<?> existing = types.declaration(component.qualify(marker));
    if (existing == null) {
      names.check(marker);
      files.put(component.file(marker), Blueprint.marker(component.name, marker));
    } else if (!(existing instanceof ClassOrInterfaceDeclaration face
        && face.isInterface()
        && face.getMethods().stream().allMatch(method -> method.getBody().isPresent()))) {
      throw Refusal.input(
          Source.place(existing)
              + ": "
              + marker
              + " is not a marker interface; choose another --prefix");
    }
    for (Blueprint blueprint : new Blueprints(component, types).plan(prefix(), requests)) {
      if (blueprint.name().equals(marker)) {
        throw Refusal.input(marker + " is the marker interface's name");
      }
      names.check(blueprint.name());
      files.put(component.file(blueprint.name()), blueprint.source(component.name, marker, types));
    }
    return files;
  }

  private boolean isRequested(Path file) {
    return requests.stream()
        .map(
            request ->
                request.contains(":")
                    ? request.substring(request.indexOf(':') + 1)
                    : prefix() + Types.simple(request))
        .anyMatch(name -> file.getFileName().toString().equals(name + ".java"));
  }

  private String prefix() {
    String last = Types.simple(component.name);
    return requireNonNullElse(prefix, Character.toUpperCase(last.charAt(0)) + last.substring(1));
  }
}
