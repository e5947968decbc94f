package dev.mishap.internal.report;

import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxy;
import dev.mishap.internal.snapshot.StandIn;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Shows Logback a stand-in under the class name of its original. */
final class StandInProxy extends ThrowableProxy {
  private final StandIn standIn;
  private final int commonFrames;
  private final @Nullable IThrowableProxy cause;
  private final IThrowableProxy[] suppressed;

  StandInProxy(StandIn standIn) {
    this(standIn, new ThrowableProxy(standIn));
  }

  private StandInProxy(StandIn standIn, IThrowableProxy plain) {
    // With the others marked as seen, Logback reads this one's frames and not the whole tree again.
    super(standIn, others(standIn));
    this.standIn = standIn;
    this.commonFrames = plain.getCommonFrames();
    this.cause = plain.getCause() == null ? null : wrap(plain.getCause());
    this.suppressed = plain.getSuppressed().clone();
    for (int i = 0; i < suppressed.length; i++) {
      suppressed[i] = wrap(suppressed[i]);
    }
  }

  private static Set<Throwable> others(StandIn standIn) {
    Set<Throwable> others = new HashSet<>(Arrays.asList(standIn.getSuppressed()));
    others.add(standIn.getCause());
    return others;
  }

  private static IThrowableProxy wrap(IThrowableProxy plain) {
    return plain instanceof ThrowableProxy proxy && proxy.getThrowable() instanceof StandIn standIn
        ? new StandInProxy(standIn, plain)
        : plain;
  }

  @Override
  public String getClassName() {
    return standIn.type();
  }

  @Override
  public @Nullable String getMessage() {
    return standIn.text();
  }

  @Override
  public String getOverridingMessage() {
    return standIn.toString();
  }

  @Override
  public int getCommonFrames() {
    return commonFrames;
  }

  @Override
  public @Nullable IThrowableProxy getCause() {
    return cause;
  }

  @Override
  public IThrowableProxy[] getSuppressed() {
    return suppressed.clone();
  }
}
