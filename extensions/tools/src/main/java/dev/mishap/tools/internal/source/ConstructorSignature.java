package dev.mishap.tools.internal.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** A constructor that a subclass can call. All its types are spelled by canonical name. */
public record ConstructorSignature(
    String modifiers, List<String> types, List<String> names, String thrown) {
  private static final Pattern UNQUALIFIED = Pattern.compile("(?<![\\p{L}\\w.$])\\p{Lu}\\w*");

  /** Returns the constructors that a subclass in this package can call. */
  public static List<ConstructorSignature> of(TypeElement type, String from, Compilation sources) {
    SyntaxNode declared = sources.declaration(type);
    boolean near = declared != null && declared.packageName().equals(from);
    List<ConstructorSignature> all = new ArrayList<>();
    for (ExecutableElement constructor : ElementFilter.constructorsIn(type.getEnclosedElements())) {
      var modifiers = constructor.getModifiers();
      boolean isPublic = modifiers.contains(Modifier.PUBLIC);
      List<String> types = new ArrayList<>();
      List<String> names = new ArrayList<>();
      for (Element parameter : constructor.getParameters()) {
        types.add(spell(parameter.asType(), declared));
        boolean terse = declared == null && parameter.toString().matches("s|msg");
        names.add(terse ? "message" : parameter.toString());
      }
      if (constructor.isVarArgs()) {
        types.add(types.remove(types.size() - 1).replaceFirst("\\[]$", "..."));
      }
      String thrown =
          spell(constructor.getThrownTypes(), declared).replaceFirst(".+", " throws $0");
      String start =
          sources.elements().isDeprecated(constructor) ? "@java.lang.Deprecated\n  " : "";
      boolean open = isPublic || modifiers.contains(Modifier.PROTECTED);
      if (open || (near && !modifiers.contains(Modifier.PRIVATE))) {
        all.add(
            new ConstructorSignature(
                start + (isPublic ? "public" : "protected"), types, names, thrown));
      }
    }
    if (declared == null) {
      all.sort(Comparator.comparing(s -> s.types.size() + " " + s.types));
    }
    return all;
  }

  public boolean isPublic() {
    return modifiers.endsWith("public");
  }

  /** Drops annotations, and gives a missing type the name by which its file imports it. */
  private static String spell(Object type, @Nullable SyntaxNode at) {
    String plain = type.toString().replaceAll("@[\\w.]+(\\(.*?\\))?[ ,]", "").replace(",", ", ");
    return at == null ? plain : UNQUALIFIED.matcher(plain).replaceAll(n -> at.imported(n.group()));
  }
}
