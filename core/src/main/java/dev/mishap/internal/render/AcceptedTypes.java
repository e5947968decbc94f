package dev.mishap.internal.render;

import dev.mishap.internal.http.Accept;
import java.util.List;

/** Weighs the formats on offer against one {@code Accept} header. */
final class AcceptedTypes {
  // How well a range fits a type. RFC 9110, 12.5.1: the best fit sets the type's quality.
  private static final int ANY = 1;
  private static final int SAME_MAIN_TYPE = 2;
  private static final int SAME_SYNTAX = 3;
  private static final int ALIAS = 4;
  private static final int EXACT = 5;

  /** What the header says of one offer. The quality is -1 if it says nothing. */
  private record Verdict(double quality, int fit, int position) {
    /** Among equals, a named type beats a wildcard, and then the one listed first wins. */
    double score() {
      return quality <= 0 ? 0 : quality + Math.min(fit, SAME_SYNTAX) / 1e4 - position / 1e8;
    }
  }

  private final List<Accept.Range> ranges;
  private final List<? extends Offer> offers;

  AcceptedTypes(List<Accept.Range> ranges, List<? extends Offer> offers) {
    this.ranges = ranges;
    this.offers = offers;
  }

  /** An error always has a body, so there is an answer even if the header accepts none. */
  Offer best() {
    Offer best = null;
    Offer unrefused = null;
    double bestScore = 0;
    for (Offer offer : offers) {
      Verdict verdict = judge(offer);
      if (verdict.score() > bestScore) {
        best = offer;
        bestScore = verdict.score();
      }
      if (unrefused == null && verdict.quality() != 0) {
        unrefused = offer;
      }
    }
    return best != null ? best : unrefused != null ? unrefused : offers.get(0);
  }

  boolean accepts(Offer offer) {
    return judge(offer).quality() > 0;
  }

  /** Whether the first range asks for this offer by name, and not by a wildcard. */
  boolean namesFirst(Offer offer) {
    return !ranges.isEmpty() && fit(offer, ranges.get(0).name()) >= SAME_SYNTAX;
  }

  private Verdict judge(Offer offer) {
    Verdict verdict = new Verdict(-1, 0, 0);
    for (int i = 0; i < ranges.size(); i++) {
      Accept.Range range = ranges.get(i);
      int fit = fit(offer, range.name());
      if (fit > verdict.fit()
          || (fit == verdict.fit() && fit > 0 && range.quality() > verdict.quality())) {
        verdict = new Verdict(range.quality(), fit, i);
      }
    }
    return verdict;
  }

  private int fit(Offer offer, String range) {
    String type = offer.mediaType();
    if (range.equals(type)) {
      return EXACT;
    }
    if (range.equals("*/*")) {
      return ANY;
    }
    if (range.endsWith("/*")) {
      return type.regionMatches(0, range, 0, range.length() - 1) ? SAME_MAIN_TYPE : 0;
    }
    // A type that means one offer never stands loosely for another.
    for (Offer other : offers) {
      if (range.equals(other.mediaType())) {
        return 0;
      }
    }
    for (Offer other : offers) {
      if (other.aliases().contains(range)) {
        return other == offer ? ALIAS : 0;
      }
    }
    return offer instanceof BuiltInFormat builtIn
            && builtIn.isDocument()
            && range.startsWith("application/")
            && range.endsWith(type.substring(type.indexOf('+')))
        ? SAME_SYNTAX
        : 0;
  }
}
