package dev.mishap.tools.internal.rewrite;

import static java.util.Objects.requireNonNull;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import dev.mishap.tools.internal.io.AtomicFile;
import dev.mishap.tools.internal.io.Terminal;
import dev.mishap.tools.internal.io.ToolException;
import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ComponentOptions;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Rewrites each file of a component that parses, and fails afterwards if any does not. */
@Command(name = "rewrite", description = "Makes a component throw its own exceptions.")
public final class RewriteCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;
  @Mixin ComponentOptions component = new ComponentOptions();

  @Option(names = "--dry-run", description = "Print the diff, and change nothing.")
  boolean dryRun;

  @Override
  public void run() {
    ToolException.requireCompiler();
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Compilation sources = component.read();
    Map<Path, String> skipped = new TreeMap<>(sources.unreadable());
    skipped.keySet().removeIf(file -> !file.startsWith(component.folder()));
    skipped.values().forEach(why -> Terminal.print(err, why));
    StandInExceptions standIns = new StandInExceptions(sources);
    if (standIns.of(component.name()).isEmpty()) {
      String why =
          Files.isDirectory(component.folder())
              ? " has no stand-in exceptions; run generate first"
              : " does not exist";
      throw ToolException.input(component.folder() + why);
    }
    var results = new Rewriter(sources, standIns, component.name()).rewrite(new HashMap<>());
    results.forEach(result -> result.left().forEach(line -> Terminal.print(err, line)));
    List<Rewriter.Result> changes = results.stream().filter(r -> r.thrown() > 0).toList();
    if (!dryRun) {
      changes.forEach(change -> AtomicFile.requireWritable(change.file().path()));
    }
    for (Rewriter.Result change : changes) {
      if (dryRun) {
        printDiff(change, out);
      } else {
        AtomicFile.write(change.file().path(), change.text().getBytes(change.file().charset()));
      }
    }
    String files = (dryRun ? "Would change " : "Changed ") + Terminal.count(changes.size(), "file");
    String thrown = Terminal.count(changes.stream().mapToInt(c -> c.thrown()).sum(), "throw");
    String added = Terminal.count(changes.stream().mapToInt(c -> c.added()).sum(), "import");
    int removed = changes.stream().mapToInt(c -> c.removed()).sum();
    Terminal.print(out, files + ": " + thrown + ", " + added + " added, " + removed + " removed");
    if (!skipped.isEmpty()) {
      throw ToolException.input("Left " + Terminal.count(skipped.size(), "file") + " unparsed");
    }
  }

  private static void printDiff(Rewriter.Result change, PrintWriter out) {
    String name = change.file().path().toString();
    List<String> before = change.file().text().lines().toList();
    UnifiedDiffUtils.generateUnifiedDiff(
            name, name, before, DiffUtils.diff(before, change.text().lines().toList()), 3)
        .forEach(line -> Terminal.print(out, line));
  }
}
