package dev.mishap.spring.internal.mvc;

import static java.util.Objects.requireNonNullElse;

import dev.mishap.spring.internal.vendor.web.BadInput;
import dev.mishap.spring.internal.web.SpringExceptionMapper;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.web.ErrorResponse;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;
import org.springframework.web.util.DisconnectedClientHelper;

/** One of Spring's own two resolvers, made to hide no failure and to log none a second time. */
final class QuietExceptionResolver implements HandlerExceptionResolver {
  private final HandlerExceptionResolver original;
  private final HandlerExceptionResolver quiet;

  QuietExceptionResolver(HandlerExceptionResolver original) {
    this.original = original;
    if (original instanceof DefaultHandlerExceptionResolver) {
      DefaultHandlerExceptionResolver copy = new DefaultHandlerExceptionResolver();
      // Its warning would quote the exception, unmasked.
      copy.setWarnLogCategory("");
      this.quiet = copy;
    } else {
      this.quiet = original;
    }
  }

  @Override
  public @Nullable ModelAndView resolveException(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception thrown) {
    // A separate management port has no filter.
    if (!MishapFilter.frameworkCaught(request, thrown)) {
      return original.resolveException(request, response, handler, thrown);
    }
    if (response.isCommitted()) {
      // A time-out is how an event stream usually ends, and its client connects again.
      boolean stream =
          requireNonNullElse(response.getContentType(), "").startsWith("text/event-stream");
      return stream && thrown instanceof AsyncRequestTimeoutException ? new ModelAndView() : null;
    }
    // Spring takes any "connection reset" for a client that left, and would answer 200. It also
    // blames the caller for whatever a converter cannot read.
    if (!(thrown instanceof ErrorResponse)
        && SpringExceptionMapper.declaredStatus(thrown) == 0
        && (thrown instanceof AsyncRequestNotUsableException
            || BadInput.isFromElsewhere(thrown)
            || DisconnectedClientHelper.isClientDisconnectedException(thrown))) {
      return null;
    }
    ApplicationStatus.note(request, false);
    ModelAndView resolved = quiet.resolveException(request, response, handler, thrown);
    ApplicationStatus.note(request, resolved == null);
    return resolved;
  }
}
