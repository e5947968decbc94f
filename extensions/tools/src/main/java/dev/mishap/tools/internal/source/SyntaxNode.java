package dev.mishap.tools.internal.source;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.Tree.Kind;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * A node of the compiler's syntax tree, with access to its neighbours, its type and its
 * declaration.
 */
public record SyntaxNode(TreePath path, Compilation sources) {

  public Tree tree() {
    return path.getLeaf();
  }

  public boolean is(Kind... kinds) {
    return List.of(kinds).contains(tree().getKind());
  }

  public boolean isType() {
    return tree() instanceof ClassTree;
  }

  public SyntaxNode parent() {
    return new SyntaxNode(path.getParentPath(), sources);
  }

  public SyntaxNode child(Tree tree) {
    return new SyntaxNode(new TreePath(path, tree), sources);
  }

  /** Returns the operands of an operator, the parts of a statement, and so on. */
  public List<SyntaxNode> children() {
    List<SyntaxNode> found = new ArrayList<>();
    var scanner =
        new TreeScanner<Boolean, SyntaxNode>() {
          @Override
          public Boolean scan(@Nullable Tree tree, SyntaxNode parent) {
            return tree != null && found.add(parent.child(tree));
          }
        };
    tree().accept(scanner, this);
    return found;
  }

  public SyntaxNode first() {
    return children().get(0);
  }

  public SyntaxNode last() {
    return children().get(children().size() - 1);
  }

  /** Returns this node and all below it. */
  public List<SyntaxNode> all() {
    List<SyntaxNode> found = new ArrayList<>(List.of(this));
    children().forEach(child -> found.addAll(child.all()));
    return found;
  }

  public List<SyntaxNode> find(Kind... kinds) {
    return all().stream().filter(node -> node.is(kinds)).toList();
  }

  public boolean contains(SyntaxNode inner) {
    return unit() == inner.unit() && start() <= inner.start() && inner.end() <= end();
  }

  /** Returns what surrounds this, nearest first. */
  public Stream<SyntaxNode> ancestors() {
    return Stream.iterate(parent(), outer -> outer.path != null, SyntaxNode::parent);
  }

  /** Returns the nearest lambda, method or class around this. */
  public SyntaxNode owner() {
    var owners = ancestors().filter(n -> n.isType() || n.is(Kind.LAMBDA_EXPRESSION, Kind.METHOD));
    return owners.findFirst().orElse(this);
  }

  /** Returns the arguments of a call or of a {@code new}. */
  public List<SyntaxNode> arguments() {
    List<? extends Tree> all =
        tree() instanceof NewClassTree made ? made.getArguments() : List.of();
    all = tree() instanceof MethodInvocationTree call ? call.getArguments() : all;
    return all.stream().map(this::child).toList();
  }

  /** Returns what stands before the dot of a call or of a member, or before {@code ::}. */
  public @Nullable SyntaxNode receiver() {
    return callee().is(Kind.MEMBER_SELECT, Kind.MEMBER_REFERENCE) ? callee().first() : null;
  }

  /** Returns the last name of a call, member, identifier or annotation. */
  public String name() {
    if (callee().tree() instanceof MemberSelectTree select) {
      return select.getIdentifier().toString();
    } else if (tree() instanceof MemberReferenceTree reference) {
      return reference.getName().toString();
    }
    return callee().tree() instanceof IdentifierTree plain ? plain.getName().toString() : "";
  }

  private SyntaxNode callee() {
    SyntaxNode type = is(Kind.ANNOTATION) ? first() : this;
    return tree() instanceof MethodInvocationTree call ? child(call.getMethodSelect()) : type;
  }

  /** Returns the annotations that are written on a declaration. */
  public List<SyntaxNode> annotations() {
    boolean declaration = isType() || is(Kind.METHOD, Kind.VARIABLE);
    return declaration ? first().find(Kind.ANNOTATION) : List.of();
  }

  /** Returns the expressions that a lambda or a method returns. */
  public List<SyntaxNode> results() {
    if (is(Kind.LAMBDA_EXPRESSION) && !last().is(Kind.BLOCK)) {
      return List.of(last());
    }
    var exits = find(Kind.RETURN).stream().filter(exit -> exit.owner().tree() == tree());
    return exits.flatMap(exit -> exit.children().stream()).toList();
  }

  /** Returns the identifiers, members and calls below this whose names match. */
  public List<SyntaxNode> named(String regex) {
    return all().stream().filter(node -> node.name().matches(regex)).toList();
  }

  /** Returns the declaration of what this refers to, if it is in the sources. */
  public @Nullable SyntaxNode target() {
    return sources.declaration(element());
  }

  /** Returns the method that a reference names if it is in the sources, and otherwise this. */
  public SyntaxNode function() {
    return is(Kind.MEMBER_REFERENCE) ? requireNonNullElse(target(), this) : this;
  }

  public @Nullable Element element() {
    return sources.trees().getElement(path);
  }

  /** Returns the class or interface of this expression or type, or null if it is missing. */
  public @Nullable TypeElement type() {
    TypeElement type = TypeHierarchy.elementOf(sources.trees().getTypeMirror(path));
    // Where an imported class is missing, the compiler falls back on another of that name.
    String meant = is(Kind.IDENTIFIER) && element() == type ? imported(name()) : name();
    boolean mistaken = !meant.equals(name()) && !meant.equals(String.valueOf(type));
    return mistaken || !TypeHierarchy.isResolved(type) ? null : type;
  }

  /** Returns what the file imports, as written. */
  public List<String> imports() {
    return unit().getImports().stream().map(i -> i.getQualifiedIdentifier().toString()).toList();
  }

  /**
   * Returns the qualified name if the file has a single-type import for it, and otherwise the name
   * as given. This works even if the class is missing.
   */
  public String imported(String name) {
    return imports().stream().filter(full -> full.endsWith("." + name)).findFirst().orElse(name);
  }

  public CompilationUnitTree unit() {
    return path.getCompilationUnit();
  }

  public String packageName() {
    return Objects.toString(unit().getPackageName(), "");
  }

  public SourceFile file() {
    return requireNonNull(sources.files().get(unit().getSourceFile().toUri()));
  }

  public int start() {
    return (int) sources.trees().getSourcePositions().getStartPosition(unit(), tree());
  }

  public int end() {
    return (int) sources.trees().getSourcePositions().getEndPosition(unit(), tree());
  }

  /** Returns "file:line". The line of a call in a chain is that of its name. */
  public String place() {
    int at = is(Kind.METHOD_INVOCATION) ? callee().end() - 1 : start();
    return file().path() + ":" + unit().getLineMap().getLineNumber(Math.max(0, at));
  }
}
