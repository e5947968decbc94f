package dev.mishap.tools.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.evaluate.ConstantEvaluator;
import dev.mishap.tools.internal.io.AtomicFile;
import dev.mishap.tools.internal.io.Terminal;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.rules.BuilderRules;
import dev.mishap.tools.internal.rules.SettingsFiles;
import dev.mishap.tools.internal.source.ClassPath;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ComponentOptions;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes the catalog, and fails afterwards if it has problems. */
@Command(name = "catalog", description = "Lists an application's error codes, and checks them.")
public final class CatalogCommand implements Callable<Integer> {
  enum Format {
    MARKDOWN,
    OPENAPI
  }

  @Spec @Nullable CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "FOLDER", description = "Such as src/main.")
  List<Path> roots = new ArrayList<>();

  @Option(names = "--format", paramLabel = "markdown|openapi", description = "Default: markdown.")
  Format format = Format.MARKDOWN;

  @Option(names = "--output", paramLabel = "FILE", description = "Default: standard output.")
  @Nullable Path output;

  @Option(names = "--profile", description = "Mishap's profile, and with --mishap Spring's too.")
  @Nullable String profile;

  @Option(names = "--encoding", description = ComponentOptions.ENCODING_HELP)
  @Nullable Charset encoding;

  @Option(names = "--class-path", description = "The compiled application and its dependencies.")
  @Nullable String classPath;

  @Option(names = "--mishap", description = "Class#member, a Supplier or a Spring Boot main class.")
  @Nullable String mishap;

  @Override
  public Integer call() throws IOException {
    ToolException.requireCompiler();
    CommandLine command = requireNonNull(spec).commandLine();
    List<Path> entries = ClassPath.parse(classPath);
    if (entries.isEmpty() != (mishap == null)) {
      throw new CommandLine.ParameterException(command, "--class-path and --mishap go together");
    }
    Catalog catalog = read(Compilation.read(roots, encoding, entries), entries);
    String text =
        format == Format.OPENAPI ? OpenApiCatalog.of(catalog) : MarkdownCatalog.of(catalog);
    if (output == null) {
      command.getOut().append(text).flush();
    } else {
      AtomicFile.write(output, text.getBytes(UTF_8));
    }
    catalog.problems.forEach(problem -> Terminal.print(command.getErr(), problem));
    if (!catalog.problems.isEmpty()) {
      throw ToolException.input(
          "The catalog has " + Terminal.count(catalog.problems.size(), "problem"));
    }
    return 0;
  }

  private Catalog read(Compilation sources, List<Path> entries) throws IOException {
    SettingsFiles files = new SettingsFiles(roots);
    String ofProfile = "mishap-" + profile + ".properties";
    if (sources.units().size() + sources.unreadable().size() == 1 && files.files().isEmpty()) {
      throw ToolException.input(
          "There are no Java sources and no Mishap properties files in " + roots);
    } else if (profile != null && mishap == null && files.find(ofProfile) == null) {
      throw ToolException.input(
          "There is no " + ofProfile + " in " + roots + "; Spring's profiles need --mishap");
    }
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    PrintStream out = System.out;
    Properties system = (Properties) System.getProperties().clone();
    // The loader stays open, as the application may leave shutdown hooks.
    var classes = new ApplicationClasses(sources, entries);
    try {
      // Mishap and Spring take their resources and their profile from these.
      thread.setContextClassLoader(mishap == null ? files : classes);
      if (profile != null) {
        System.setProperty("mishap.profile", profile);
        System.setProperty("spring.profiles.active", profile);
      }
      // What the application prints must not end up in the catalog.
      System.setOut(System.err);
      var evaluator = new ConstantEvaluator(classes);
      var builder = new BuilderRules(sources, evaluator);
      var settings = files.settings(profile);
      settings.addAll(builder.settings());
      settings.removeIf(setting -> !setting.key().startsWith("mishap."));
      var messages = new MessageFiles(files.files(), settings);
      var ofSettings = settings.stream().map(s -> s.asRule(classes, !messages.codes.isEmpty()));
      var rules = Stream.concat(ofSettings, builder.rules().stream()).toList();
      var catalog = new Catalog(evaluator, rules, messages);
      if (mishap == null) {
        catalog.fill(ConfiguredMishap.fromSource(builder, classes));
      } else {
        ConfiguredMishap.useOwn(mishap, classes, catalog::fill);
      }
      return catalog;
    } finally {
      thread.setContextClassLoader(loader);
      System.setOut(out);
      System.setProperties(system);
    }
  }
}
