package dev.mishap.internal.render;

import static java.util.Objects.requireNonNull;

import dev.mishap.Format;
import dev.mishap.internal.http.Accept;
import dev.mishap.internal.http.Headers;
import dev.mishap.internal.incident.ChosenFormat;
import dev.mishap.internal.incident.IncidentFacts;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.settings.ValueType;
import dev.mishap.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Chooses the format of an answer, among the built-in ones and those that the builder added. */
public final class Negotiation {
  private final Map<String, AddedFormat> added = new HashMap<>();
  private final List<Offer> offers = new ArrayList<>(BuiltInFormat.NEGOTIABLE);
  private final Map<String, Offer> byPath = new HashMap<>();

  /**
   * Takes the added formats, each of another media type.
   *
   * @throws IllegalArgumentException if {@code mishap.http.formats} names no known format
   */
  public Negotiation(List<AddedFormat> formats, Settings settings) {
    for (AddedFormat format : formats) {
      added.put(format.mediaType(), format);
      // One with a built-in's type only replaces its writer, and keeps its place and its aliases.
      if (offers.stream().noneMatch(offer -> offer.mediaType().equals(format.mediaType()))) {
        offers.add(format);
      }
    }
    for (Map.Entry<String, String> path : settings.pairs(Setting.HTTP_FORMATS).entrySet()) {
      Map<String, Offer> names = names();
      try {
        Object name = ValueType.CHOICE.parse(path.getValue(), List.copyOf(names.keySet()));
        byPath.put(path.getKey(), requireNonNull(names.get(name.toString())));
      } catch (IllegalArgumentException e) {
        throw settings.refuse(Setting.HTTP_FORMATS, e);
      }
    }
  }

  public ChosenFormat choose(IncidentFacts facts) {
    Format given = facts.formatOfChannel();
    if (given == null) {
      given = facts.port().defaultFormat();
    }
    if (given != null) {
      return chosen(BuiltInFormat.of(given), facts, true);
    }
    Offer forced = byPath.isEmpty() ? null : Headers.byPrefix(byPath, facts.path());
    return chosen(forced != null ? forced : negotiate(facts, offers), facts, forced != null);
  }

  private ChosenFormat chosen(Offer offer, IncidentFacts facts, boolean forced) {
    BuiltInFormat builtIn =
        offer instanceof BuiltInFormat same
            ? same
            : forced
                ? BuiltInFormat.JSON
                : (BuiltInFormat) negotiate(facts, BuiltInFormat.NEGOTIABLE);
    AddedFormat own =
        facts.port().has(Port.Trait.SPEAKS_HTTP) && builtIn != BuiltInFormat.CONSOLE
            ? added.get(offer.mediaType())
            : null;
    return own == null
        ? builtIn.chosen(forced)
        : new ChosenFormat(builtIn.format(), own.mediaType(), own.writer(), forced);
  }

  private static Offer negotiate(IncidentFacts facts, List<? extends Offer> offers) {
    String accept = facts.header("Accept");
    if (accept == null
        || accept.equals("*/*")
        || (accept.equals("application/json")
            && offers.size() == BuiltInFormat.NEGOTIABLE.size())) {
      return BuiltInFormat.JSON;
    }
    AcceptedTypes accepted = new AcceptedTypes(Accept.parse(accept), offers);
    Offer best = accepted.best();
    // A script that names HTML expects a fragment, not a page.
    return best instanceof BuiltInFormat
            && "XMLHttpRequest".equalsIgnoreCase(facts.header("X-Requested-With"))
            && accepted.accepts(BuiltInFormat.JSON)
            && !accepted.namesFirst(BuiltInFormat.XML)
        ? BuiltInFormat.JSON
        : best;
  }

  /** A setting names a format by its media type, or by a short name that only it has. */
  private Map<String, Offer> names() {
    Map<String, Offer> names = new LinkedHashMap<>();
    for (BuiltInFormat format : BuiltInFormat.NEGOTIABLE) {
      names.put(Text.words(format), format);
    }
    for (Offer offer : offers) {
      String subtype = offer.mediaType().substring(offer.mediaType().indexOf('/'));
      if (offer instanceof AddedFormat
          && added.keySet().stream().filter(type -> type.endsWith(subtype)).count() == 1) {
        names.putIfAbsent(subtype.substring(1), offer);
      }
    }
    for (Offer offer : offers) {
      names.put(offer.mediaType(), offer);
    }
    return names;
  }
}
