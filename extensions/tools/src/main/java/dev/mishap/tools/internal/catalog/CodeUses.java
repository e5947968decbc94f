package dev.mishap.tools.internal.catalog;

import dev.mishap.tools.internal.evaluate.ApplicationClasses;
import dev.mishap.tools.internal.rules.DeclaredRule;
import dev.mishap.tools.internal.rules.ErrorFact;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The errors that have one code. */
record CodeUses(String code, List<Use> uses) {
  /**
   * One error that has the code.
   *
   * @param origin where the code is written, or empty if that is not known
   * @param rule the target of the rule that gives the code, or empty if the exception has it itself
   */
  record Use(ErrorSite site, Answer answer, String origin, String rule) {}

  Answer answer() {
    return uses.stream().map(Use::answer).reduce(Answer::merge).orElseThrow();
  }

  List<String> types() {
    var names = uses.stream().map(use -> use.site.simpleName());
    return names.filter(name -> !name.isEmpty()).distinct().sorted().toList();
  }

  /** Returns a problem if the code already serves another error. */
  Optional<String> add(
      ErrorSite site, Answer answer, List<DeclaredRule> rules, ApplicationClasses classes) {
    boolean own = code.equals(site.code().content()) && site.made() != null;
    Use use = new Use(site, answer, own ? site.code().origin() : "", "");
    for (DeclaredRule rule : rules) {
      boolean applies = rule == site.first() || (rule.certain() && site.isMatchedBy(rule, classes));
      for (DeclaredRule.Step step : rule.steps("code")) {
        boolean gives = !own && applies && code.equals(step.value().content());
        use = gives ? new Use(site, answer, step.value().origin(), rule.target()) : use;
      }
    }
    Use added = use;
    var earlier = uses.stream().filter(other -> clash(other, added, classes)).findFirst();
    uses.add(added);
    return earlier.map(a -> code + " is used twice: by " + a.site + " and by " + site);
  }

  /**
   * Whether two uses are different errors. They are the same if one rule gives both their code.
   * They are also the same if the code is written in one place, their classes are related, and
   * their status, exit code and retry agree.
   */
  private static boolean clash(Use a, Use b, ApplicationClasses classes) {
    if (a.origin.isEmpty() || b.origin.isEmpty() || (!a.rule.isEmpty() && a.rule.equals(b.rule))) {
      return false;
    }
    List<String> shared = new ArrayList<>(classes.ancestry(a.site.type()));
    shared.retainAll(classes.ancestry(b.site.type()));
    boolean related =
        shared.contains(a.site.type())
            || shared.contains(b.site.type())
            || shared.stream().limit(1).anyMatch(name -> !name.matches("(java|dev.mishap)\\..*"));
    var facts = Stream.of(ErrorFact.STATUS, ErrorFact.EXIT_CODE, ErrorFact.RETRY);
    var known = facts.filter(fact -> a.answer.get(fact).known() && b.answer.get(fact).known());
    boolean differ = known.anyMatch(fact -> !a.answer.get(fact).equals(b.answer.get(fact)));
    return !a.origin.equals(b.origin) || !related || differ;
  }
}
