package dev.mishap.tools;

import static java.util.Objects.requireNonNull;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Rewrites each file of a component that parses, and fails afterwards if any does not. */
@Command(name = "rewrite", description = "Makes a component throw its own exceptions.")
final class RewriteCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;
  @Mixin Component component = new Component();

  @Option(names = "--dry-run", description = "Print the diff, and change nothing.")
  boolean dryRun;

  @Override
  public void run() {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    SourceTree tree = component.read();
    List<Path> skipped =
        tree.unreadable().keySet().stream()
            .filter(file -> file.startsWith(component.folder()))
            .toList();
    skipped.forEach(file -> Terminal.print(err, requireNonNull(tree.unreadable().get(file))));
    List<Rewriter.Result> changes = changes(tree, err);
    for (Rewriter.Result change : changes) {
      if (dryRun) {
        printDiff(change, out);
      } else {
        AtomicFile.write(change.source().path(), change.text().getBytes(change.source().charset()));
      }
    }
    Terminal.print(
        out,
        "%s %s: %s, %s added, %s removed"
            .formatted(
                dryRun ? "Would change" : "Changed",
                Terminal.count(changes.size(), "file"),
                Terminal.count(changes.stream().mapToInt(Rewriter.Result::thrown).sum(), "throw"),
                Terminal.count(changes.stream().mapToInt(Rewriter.Result::added).sum(), "import"),
                changes.stream().mapToInt(Rewriter.Result::removed).sum()));
    if (!skipped.isEmpty()) {
      throw Refusal.input(
          "Left " + Terminal.count(skipped.size(), "file") + " alone that could not be parsed");
    }
  }

  private List<Rewriter.Result> changes(SourceTree tree, PrintWriter err) {
    Types types = component.types(tree);
    OwnExceptions own = new OwnExceptions(types);
    if (own.of(component.name).isEmpty()) {
      throw Refusal.input(
          component.folder()
              + " has no exception that stands in for one of the JDK's; run generate first");
    }
    Rewriter rewriter = new Rewriter(types, own, component.name, note -> Terminal.print(err, note));
    return tree.sources().stream()
        .filter(source -> own.componentOf(Source.packageOf(source.unit())).equals(component.name))
        .map(rewriter::rewrite)
        .filter(result -> result.thrown() > 0)
        .toList();
  }

  private static void printDiff(Rewriter.Result change, PrintWriter out) {
    String name = change.source().path().toString();
    List<String> before = change.source().text().lines().toList();
    UnifiedDiffUtils.generateUnifiedDiff(
            name, name, before, DiffUtils.diff(before, change.text().lines().toList()), 3)
        .forEach(line -> Terminal.print(out, line));
  }
}
