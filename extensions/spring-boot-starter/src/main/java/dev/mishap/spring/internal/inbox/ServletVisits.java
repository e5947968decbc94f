package dev.mishap.spring.internal.inbox;

import dev.mishap.Pages;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.context.ServletContextAware;

/** Tells the servlet filter, which serves the pages, how to ask Spring Security about a caller. */
public final class ServletVisits implements ServletContextAware {
  @Override
  public void setServletContext(ServletContext context) {
    MishapFilter.completeVisits(context, ServletVisits::complete);
  }

  private static Pages.Visit complete(Pages.Visit visit) {
    HttpServletRequest request = visit.channel().unwrap(HttpServletRequest.class);
    // Asking for the token starts a session, which a client of the JSON API should not get.
    boolean inBrowser = !visit.channel().path().contains("/api/");
    return SecuredVisits.of(
        visit,
        SecurityContextHolder.getContext().getAuthentication(),
        inBrowser && request != null && request.getAttribute("_csrf") instanceof CsrfToken token
            ? Map.of(token.getParameterName(), token.getToken())
            : Map.of());
  }
}
