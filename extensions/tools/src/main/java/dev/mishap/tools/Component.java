package dev.mishap.tools;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a component: a package and those below it. */
final class Component {
  static final String MARKER_SUFFIX = "Failure";
  static final String ENCODING_HELP = "Of the sources, if not UTF-8, UTF-16 or Windows-1252.";

  @Parameters(index = "0", paramLabel = "SOURCE_ROOT", description = "Such as src/main/java.")
  Path root = Path.of("");

  @Parameters(index = "1", paramLabel = "PACKAGE", description = "The component's package.")
  String name = "";

  @Option(names = "--encoding", description = ENCODING_HELP)
  @Nullable Charset encoding;

  @Option(names = "--class-path", description = "The sources' dependencies. Optional.")
  @Nullable String classPath;

  Compilation read() {
    if (!SourceVersion.isName(name)) {
      throw Refusal.input("'" + name + "' is not a package name, such as com.acme.billing");
    }
    Compilation sources = Compilation.read(List.of(root), encoding, ClassPath.parse(classPath));
    for (Node unit : sources.units) {
      if (unit.packageName().equals(name) && !Files.isDirectory(folder())) {
        throw Refusal.input(root + " is not the source root of " + unit.file().path());
      }
    }
    return sources;
  }

  Path folder() {
    return root.resolve(name.replace('.', '/'));
  }

  Path file(String simpleName) {
    return folder().resolve(simpleName + ".java");
  }

  String qualify(String simpleName) {
    return name + "." + simpleName;
  }
}
