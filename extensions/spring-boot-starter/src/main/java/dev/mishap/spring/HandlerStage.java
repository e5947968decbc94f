package dev.mishap.spring;

import dev.mishap.Stage;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says to which stage a {@link dev.mishap.Handler} bean belongs. Without it, that is REPORT. */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
public @interface HandlerStage {
  /** Returns the stage. */
  Stage value();
}
