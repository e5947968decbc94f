package dev.mishap.tools.internal.source;

import dev.mishap.tools.internal.io.ToolException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a component: a package and those below it. */
public final class ComponentOptions {
  public static final String MARKER_SUFFIX = "Failure";
  public static final String ENCODING_HELP =
      "Of the sources, if not UTF-8, UTF-16 or Windows-1252.";

  @Parameters(index = "0", paramLabel = "SOURCE_ROOT", description = "Such as src/main/java.")
  Path root = Path.of("");

  @Parameters(index = "1", paramLabel = "PACKAGE", description = "The component's package.")
  String name = "";

  @Option(names = "--encoding", description = ENCODING_HELP)
  @Nullable Charset encoding;

  @Option(names = "--class-path", description = "The sources' dependencies. Optional.")
  @Nullable String classPath;

  public String name() {
    return name;
  }

  public Compilation read() {
    if (!SourceVersion.isName(name)) {
      throw ToolException.input("'" + name + "' is not a package name, such as com.acme.billing");
    }
    Compilation sources = Compilation.read(List.of(root), encoding, ClassPath.parse(classPath));
    for (SyntaxNode unit : sources.units()) {
      if (unit.packageName().equals(name) && !Files.isDirectory(folder())) {
        throw ToolException.input(root + " is not the source root of " + unit.file().path());
      }
    }
    return sources;
  }

  public Path folder() {
    return root.resolve(name.replace('.', '/'));
  }

  public Path file(String simpleName) {
    return folder().resolve(simpleName + ".java");
  }

  public String qualify(String simpleName) {
    return name + "." + simpleName;
  }
}
