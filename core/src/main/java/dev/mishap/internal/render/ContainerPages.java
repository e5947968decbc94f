package dev.mishap.internal.render;

import dev.mishap.internal.incident.ChosenFormat;
import dev.mishap.internal.incident.IncidentResponse;
import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.incident.Port;
import dev.mishap.internal.settings.Setting;
import java.util.List;

/**
 * Says which answers a handler or {@code mishap.pages.container} leaves to the container's own
 * error pages.
 */
final class ContainerPages {
  private ContainerPages() {}

  static boolean take(IncidentState incident) {
    List<String> listed = listed(incident);
    IncidentResponse response = incident.response();
    if ((listed.isEmpty() && !response.leftToContainer())
        || !incident.portHas(Port.Trait.SPEAKS_HTTP)
        || incident.redirect() != null
        || response.forward() != null
        || response.writtenBy(IncidentResponse.Author.HANDLER)
        || response.writtenBy(IncidentResponse.Author.DEBUG_PAGE)) {
      return false;
    }
    if (response.leftToContainer()) {
      return true;
    }
    ChosenFormat format = incident.chosenFormat();
    return format.isHtml()
        ? listed.contains("html") || listsStatus(incident)
        : !format.forced() && listsStatus(incident);
  }

  static boolean listsStatus(IncidentState incident) {
    List<String> listed = listed(incident);
    return incident.response().leftToContainer()
        || listed.contains(Integer.toString(incident.status()))
        || listed.contains(incident.status() / 100 + "xx");
  }

  private static List<String> listed(IncidentState incident) {
    return incident.facts().settings().list(Setting.PAGES_CONTAINER);
  }
}
