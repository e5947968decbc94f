package dev.mishap.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes the catalog, and fails afterwards if it has problems. */
@Command(name = "catalog", description = "Lists an application's error codes, and checks them.")
final class CatalogCommand implements Callable<Integer> {
  enum Format {
    MARKDOWN,
    OPENAPI
  }

  @Spec @Nullable CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FOLDER",
      description = "Sources and resources, such as src/main.")
  List<Path> roots = new ArrayList<>();

  @Option(names = "--format", paramLabel = "markdown|openapi", description = "Default: markdown.")
  Format format = Format.MARKDOWN;

  @Option(names = "--output", paramLabel = "FILE", description = "Default: standard output.")
  @Nullable Path output;

  @Option(names = "--profile", description = "Also read mishap-<profile>.properties.")
  @Nullable String profile;

  @Option(names = "--encoding", description = Component.ENCODING_HELP)
  @Nullable Charset encoding;

  @Override
  public Integer call() throws IOException {
    CommandLine command = requireNonNull(spec).commandLine();
    SourceTree tree = SourceTree.read(roots, encoding);
    PropertiesFiles files = new PropertiesFiles(roots);
    if (tree.sources().isEmpty() && tree.unreadable().isEmpty() && files.names().isEmpty()) {
      throw Refusal.input("There are no Java sources and no Mishap properties files in " + roots);
    }
    Catalog catalog = new Catalog(tree, files, settings(files));
    String text =
        format == Format.OPENAPI ? OpenApiCatalog.of(catalog) : MarkdownCatalog.of(catalog);
    if (output == null) {
      command.getOut().print(text);
      command.getOut().flush();
    } else {
      AtomicFile.write(output, text.getBytes(UTF_8));
    }
    Set<String> problems = catalog.findings.problems();
    problems.forEach(problem -> Terminal.print(command.getErr(), problem));
    if (!problems.isEmpty()) {
      throw Refusal.input("The catalog has " + Terminal.count(problems.size(), "problem"));
    }
    return 0;
  }

  private Map<String, Setting> settings(PropertiesFiles files) {
    Map<String, Setting> settings = new TreeMap<>(files.read("mishap.properties"));
    Setting usual = settings.get("mishap.profile");
    String chosen = profile != null || usual == null ? profile : usual.text();
    if (chosen != null) {
      String name = "mishap-" + chosen + ".properties";
      if (files.names().contains(name)) {
        settings.putAll(files.read(name));
      } else if (profile != null) {
        throw Refusal.input("There is no " + name + " in " + roots);
      }
    }
    return settings;
  }
}
