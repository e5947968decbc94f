package dev.mishap.tools.internal.generate;

import static java.util.stream.Collectors.joining;

import dev.mishap.tools.internal.source.Compilation;
import dev.mishap.tools.internal.source.ConstructorSignature;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** An exception to be generated. */
record PlannedException(String name, String parent, List<ConstructorSignature> constructors) {

  static String marker(String packageName, String name) {
    return """
        package %s;

        /** Marks the exceptions of this component, so that one rule can cover them all. */
        public interface %s {}
        """
        .formatted(packageName, name);
  }

  String source(String packageName, String marker, Compilation sources) {
    boolean anyPublic = constructors.stream().anyMatch(ConstructorSignature::isPublic);
    String inherited = constructors.stream().map(this::source).collect(joining());
    String body = anyPublic ? inherited : inherited.replace("  protected ", "  public ");
    String type =
        """
        /** This component's kind of {@link %2$s}. */
        public class %1$s extends %2$s implements %3$s {
          private static final long serialVersionUID = 1L;
        %4$s}
        """
            .formatted(name, parent, marker, body);
    // Shorten the names in java.lang and in the component's package, which need no import. A name
    // in java.lang stays in full if the component has a class of that name.
    String packages = "(?<![\\w.])(java\\.lang|" + Pattern.quote(packageName) + ")";
    Matcher names = Pattern.compile(packages + "\\.(\\p{Lu}\\w*)").matcher(type);
    Predicate<String> hidden = simple -> sources.declaration(packageName + "." + simple) != null;
    String shortened =
        names.replaceAll(
            n -> n.group(1).equals("java.lang") && hidden.test(n.group(2)) ? "$0" : "$2");
    return "package " + packageName + ";\n\n" + shortened;
  }

  private String source(ConstructorSignature c) {
    var all = IntStream.range(0, c.types().size());
    String parameters =
        all.mapToObj(i -> c.types().get(i) + " " + c.names().get(i)).collect(joining(", "));
    String form = "\n  %s %s(%s)%s {\n    super(%s);\n  }\n";
    return form.formatted(
        c.modifiers(), name, parameters, c.thrown(), String.join(", ", c.names()));
  }
}
