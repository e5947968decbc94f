package dev.mishap.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names an operation's errors for the OpenAPI document, as a {@code throws} clause does. It changes
 * no answer, and is read only with springdoc and {@code mishap.openapi.enabled=true}.
 *
 * <p>Put it on a controller's method or class, on an interface of theirs, or on an annotation of
 * your own. An operation gets the errors from all of those places.
 *
 * <p>To learn an exception's code and message, Mishap runs its simplest constructor with made-up
 * arguments, and with each constant of an enum that it takes. A code that depends on another
 * argument is left out, and an exception whose status does is listed as {@code default}. If every
 * constructor throws, only the rules for the class show. Examples leave out times, random values,
 * and the members that every answer has, such as a trace id.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface MayThrow {
  /** The exceptions. An abstract class stands for the application's subclasses of it. */
  Class<? extends Throwable>[] value() default {};

  /** The codes that are thrown as a plain {@link dev.mishap.exception.BusinessException}. */
  String[] codes() default {};
}
