package dev.mishap.tools;

import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.stmt.CatchClause;
import com.github.javaparser.ast.stmt.ThrowStmt;
import com.github.javaparser.ast.stmt.TryStmt;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out one file's new text. Only the type after {@code throw new} and imports can change. */
final class Rewriter {
  /** A file's new text, and how much of it changed. */
  record Result(Source source, String text, int thrown, int added, int removed) {}

  private final Types types;
  private final OwnExceptions own;
  private final String component;
  private final Consumer<String> notes;

  Rewriter(Types types, OwnExceptions own, String component, Consumer<String> notes) {
    this.types = types;
    this.own = own;
    this.component = component;
    this.notes = notes;
  }

  Result rewrite(Source source) {
    List<Edit> edits = new ArrayList<>();
    Set<String> needed = new TreeSet<>();
    Set<String> replaced = new HashSet<>();
    for (ThrowStmt statement : source.unit().findAll(ThrowStmt.class)) {
      for (ClassOrInterfaceType type : created(statement.getExpression()).toList()) {
        String parent = types.resolve(type);
        ClassOrInterfaceDeclaration standIn = own.of(component).get(parent);
        if (standIn != null && isSafe(statement, parent, standIn)) {
          String name = spell(Types.nameOf(standIn), type, source, needed);
          Node first = type.getScope().isPresent() ? type : type.getName();
          edits.add(new Edit(source.start(first), source.end(type), name));
          replaced.add(parent);
        }
      }
    }
    int thrown = edits.size();
    List<ImportDeclaration> unused =
        source.unit().getImports().stream()
            .filter(
                i ->
                    !i.isAsterisk()
                        && replaced.contains(i.getNameAsString())
                        && isUnused(i, source, edits))
            .toList();
    ImportEdits imports = new ImportEdits(source);
    needed.forEach(name -> edits.add(imports.add(name, edits.size() == thrown)));
    unused.forEach(declaration -> edits.add(imports.remove(declaration)));
    return new Result(
        source, Edit.apply(source.text(), edits), thrown, needed.size(), unused.size());
  }

  /** A conditional is left alone, as its type, and so what must be declared, could change. */
  private static Stream<ClassOrInterfaceType> created(Expression thrown) {
    if (thrown instanceof EnclosedExpr enclosed) {
      return created(enclosed.getInner());
    }
    return thrown instanceof ObjectCreationExpr creation
            && creation.getScope().isEmpty()
            && creation.getAnonymousClassBody().isEmpty()
        ? Stream.of(creation.getType())
        : Stream.empty();
  }

  private boolean isSafe(ThrowStmt statement, String parent, ClassOrInterfaceDeclaration standIn) {
    String obstacle =
        own.canReplace(standIn, parent)
            ? strandedCatch(statement, parent)
            : standIn.getName() + " is not a public class with all of its parent's constructors";
    if (obstacle != null) {
      notes.accept(Source.place(statement) + ": left alone: " + obstacle);
    }
    return obstacle == null;
  }

  /** A catch of a checked subclass compiles only while the try may throw it or its parent. */
  private @Nullable String strandedCatch(ThrowStmt statement, String parent) {
    if (types.isA(parent, RuntimeException.class) || types.isA(parent, Error.class)) {
      return null;
    }
    for (TryStmt attempt :
        statement
            .findRootNode()
            .findAll(TryStmt.class, t -> t.getTryBlock().isAncestorOf(statement))) {
      for (CatchClause clause : attempt.getCatchClauses()) {
        for (ClassOrInterfaceType type :
            clause
                .getParameter()
                .getType()
                .findAll(
                    ClassOrInterfaceType.class,
                    t -> !(t.getParentNode().orElseThrow() instanceof ClassOrInterfaceType))) {
          String caught = types.resolve(type);
          if (!types.inSight(caught)
              || (!caught.equals(parent)
                  && types.ancestry(caught).contains(parent)
                  && !types.isA(caught, RuntimeException.class))) {
            return "the catch of " + type + " might no longer compile";
          }
        }
      }
    }
    return null;
  }

  /** An import is added only for a name that the file does not use, so it can hide nothing. */
  private String spell(String standIn, Node at, Source source, Set<String> needed) {
    String simple = Types.simple(standIn);
    String meaning = types.resolve(simple, at);
    if (meaning.equals(standIn)) {
      return simple;
    }
    if (!meaning.equals(simple)
        || source
            .unit()
            .findFirst(SimpleName.class, n -> n.asString().equals(simple))
            .isPresent()) {
      return standIn;
    }
    needed.add(standIn);
    return simple;
  }

  /** Comments count as uses, because Javadoc's links need the import too. */
  private static boolean isUnused(ImportDeclaration declaration, Source source, List<Edit> edits) {
    List<Edit> without = new ArrayList<>(edits);
    without.add(new Edit(source.start(declaration), source.end(declaration), ""));
    String rest = new UnicodeEscapes(Edit.apply(source.text(), without)).translated();
    return !Pattern.compile("\\b" + Pattern.quote(declaration.getName().getIdentifier()) + "\\b")
        .matcher(rest)
        .find();
  }
}
