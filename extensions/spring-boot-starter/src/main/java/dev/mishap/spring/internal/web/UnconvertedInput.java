package dev.mishap.spring.internal.web;

import dev.mishap.port.CauseChain;
import dev.mishap.port.FieldErrors;
import dev.mishap.spring.internal.vendor.web.BadInput;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.MethodParameter;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.convert.ConverterNotFoundException;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.bind.MissingMatrixVariableException;
import org.springframework.web.bind.MissingRequestCookieException;
import org.springframework.web.bind.MissingRequestHeaderException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.server.MissingRequestValueException;
import org.springframework.web.server.ServerWebInputException;

/** Names the input that never became a controller's argument: missing, or of the wrong type. */
final class UnconvertedInput {
  private UnconvertedInput() {}

  /** Adds nothing for any other failure. */
  static void addTo(FieldErrors fields, Throwable thrown) {
    if (BadInput.isFromElsewhere(thrown)) {
      return;
    }
    String missing = BadInput.isMissingBody(thrown) ? "" : missing(thrown);
    if (missing != null) {
      fields.add(missing, "is required", "required");
    } else if (thrown instanceof HttpMessageNotReadableException) {
      fields.addUnreadable(thrown);
    } else if (thrown instanceof MethodArgumentTypeMismatchException mismatch) {
      addMismatch(fields, mismatch.getName(), mismatch.getParameter(), mismatch);
    } else if (thrown instanceof ServerWebInputException input) {
      MethodParameter parameter = input.getMethodParameter();
      if (input.getCause() instanceof DecodingException) {
        fields.addUnreadable(thrown);
      } else if (input.getCause() instanceof TypeMismatchException mismatch && parameter != null) {
        addMismatch(fields, ControllerParameters.clientName(parameter), parameter, mismatch);
      }
    }
  }

  /** Of several values for one name, the one that is wrong gets its index. */
  private static void addMismatch(
      FieldErrors fields, String name, MethodParameter parameter, TypeMismatchException mismatch) {
    List<?> sent = valuesOf(mismatch.getValue());
    ConversionFailedException failed = innermost(mismatch);
    Object value = failed == null ? mismatch.getValue() : failed.getValue();
    Class<?> type = expected(mismatch);
    TypeDescriptor element =
        new TypeDescriptor(parameter.nestedIfOptional()).getElementTypeDescriptor();
    // For numbers and UUIDs, Spring tries a property editor last, which does not say what failed.
    if (failed == null && element != null) {
      type = element.getType();
      value = sent.stream().filter(each -> !converts(each, element)).findFirst().orElse(null);
    }
    int index = sent.size() > 1 && value != null ? sent.indexOf(value) : -1;
    fields.addMismatch(index < 0 ? name : name + "[" + index + "]", type, value);
  }

  private static boolean converts(Object value, TypeDescriptor type) {
    try {
      DefaultConversionService.getSharedInstance().convert(value, type);
      return true;
    } catch (ConversionException e) {
      return e instanceof ConverterNotFoundException;
    }
  }

  /** Returns the type that a single value should have become. */
  static @Nullable Class<?> expected(TypeMismatchException mismatch) {
    ConversionFailedException failed = innermost(mismatch);
    return failed == null ? mismatch.getRequiredType() : failed.getTargetType().getType();
  }

  /** That failure is of one element of a list, or of an Optional's content. */
  private static @Nullable ConversionFailedException innermost(TypeMismatchException mismatch) {
    ConversionFailedException last = null;
    for (Throwable link : CauseChain.of(mismatch)) {
      last = link instanceof ConversionFailedException failed ? failed : last;
    }
    return last;
  }

  private static List<?> valuesOf(@Nullable Object sent) {
    return sent instanceof Object[] array
        ? Arrays.asList(array)
        : sent instanceof List<?> list
            ? list
            : Arrays.stream(String.valueOf(sent).split(",", -1)).map(String::strip).toList();
  }

  private static @Nullable String missing(Throwable thrown) {
    if (thrown instanceof MissingRequestValueException absent) {
      return absent.getName();
    }
    return CauseChain.isA(thrown, Set.of("jakarta.servlet.ServletException"))
        ? Servlets.missing(thrown)
        : null;
  }

  /** In a class of its own, because these exceptions cannot be loaded without the Servlet API. */
  private static final class Servlets {
    static @Nullable String missing(Throwable thrown) {
      if (thrown instanceof MissingServletRequestParameterException absent) {
        return absent.getParameterName();
      } else if (thrown instanceof MissingRequestHeaderException absent) {
        return absent.getHeaderName();
      } else if (thrown instanceof MissingRequestCookieException absent) {
        return absent.getCookieName();
      } else if (thrown instanceof MissingMatrixVariableException absent) {
        return absent.getVariableName();
      }
      return thrown instanceof MissingServletRequestPartException absent
          ? absent.getRequestPartName()
          : null;
    }
  }
}
