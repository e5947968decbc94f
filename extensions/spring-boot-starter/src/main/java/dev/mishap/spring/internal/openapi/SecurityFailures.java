package dev.mishap.spring.internal.openapi;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.exception.HttpException;
import dev.mishap.spring.internal.openapi.PossibleFailure.Origin;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/** The refusals that follow from the document's requirements and from Spring Security's rules. */
final class SecurityFailures {
  private static final String SECURITY = "org.springframework.security.";
  private static final boolean PRESENT =
      ClassUtils.isPresent(
          SECURITY + "core.Authentication", SecurityFailures.class.getClassLoader());
  private static final List<String> ANNOTATIONS =
      List.of(
          SECURITY + "access.prepost.PreAuthorize",
          SECURITY + "access.prepost.PostAuthorize",
          SECURITY + "access.annotation.Secured",
          "jakarta.annotation.security.RolesAllowed",
          "jakarta.annotation.security.DenyAll");

  private final ApplicationContext context;
  private final OpenAPI document;
  private final OwnHandlers own;

  SecurityFailures(ApplicationContext context, OpenAPI document, OwnHandlers own) {
    this.own = own;
    this.context = context;
    this.document = document;
  }

  /** Returns the status that Spring Security gives to an exception of its own, or else 0. */
  static int statusOf(Class<?> exception) {
    return PRESENT ? Refusals.statusOf(exception) : 0;
  }

  List<PossibleFailure> of(Route route) {
    List<SecurityRequirement> required = route.operation().getSecurity();
    required = required != null ? required : requireNonNullElse(document.getSecurity(), List.of());
    boolean login = !required.isEmpty();
    boolean rights =
        required.stream().flatMap(one -> one.values().stream()).anyMatch(all -> !all.isEmpty());
    if (!PRESENT) {
      // A filter of the application's own refuses by sendError, or with an HttpException.
      return Stream.of(login ? 401 : 0, rights ? 403 : 0)
          .filter(status -> status != 0)
          .map(status -> refusal(status, new HttpException(status, null)))
          .toList();
    }
    // An exception handler can take method security's denial before Spring Security sees it.
    List<String> checks =
        own.takes(Refusals.deniedByMethod(), Origin.CONTROLLER, route) ? List.of() : checks(route);
    List<PossibleFailure> failures = new ArrayList<>();
    if (login || !checks.isEmpty() || Refusals.refusesByUrl(context, route, false)) {
      failures.add(refusal(401, Refusals.unauthenticated()));
    }
    if (rights || Refusals.refusesByUrl(context, route, true)) {
      failures.add(refusal(403, Refusals.deniedByFilter()));
    }
    if (!checks.stream().allMatch(check -> check.matches("isAuthenticated\\(\\)|authenticated"))) {
      failures.add(refusal(403, Refusals.deniedByMethod()));
    }
    return failures;
  }

  /** Returns the expressions of method security. A method's annotation replaces its class's. */
  private static List<String> checks(Route route) {
    return ANNOTATIONS.stream()
        .filter(type -> !permitsAll(route, type))
        .flatMap(type -> route.annotations(type).stream().limit(1))
        .map(check -> check.getValue("value").orElse("") instanceof String text ? text.strip() : "")
        .filter(check -> !check.matches("permitAll(\\(\\))?|true"))
        .toList();
  }

  private static boolean permitsAll(Route route, String type) {
    HandlerMethod handler = route.handler();
    return type.startsWith("jakarta.")
        && handler != null
        && MergedAnnotations.from(handler.getMethod(), SearchStrategy.TYPE_HIERARCHY)
            .isPresent("jakarta.annotation.security.PermitAll");
  }

  private static PossibleFailure refusal(int status, Throwable thrown) {
    return new PossibleFailure("", variant -> thrown, Origin.FILTER, status);
  }
}
