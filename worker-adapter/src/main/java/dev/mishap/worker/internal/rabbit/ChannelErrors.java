package dev.mishap.worker.internal.rabbit;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.ShutdownSignalException;
import dev.mishap.port.CauseChain;
import org.jspecify.annotations.Nullable;

/** Reads why the broker closed a channel, which is how AMQP refuses a request. */
final class ChannelErrors {
  private ChannelErrors() {}

  /** Returns how the broker closed a channel, or null if the failure has another cause. */
  static AMQP.Channel.@Nullable Close refusal(@Nullable Throwable failure) {
    if (failure == null) {
      return null;
    }
    for (Throwable link : CauseChain.of(failure)) {
      if (link instanceof ShutdownSignalException signal
          && signal.getReason() instanceof AMQP.Channel.Close close) {
        return close;
      }
    }
    return null;
  }

  static boolean refusedWith(int code, @Nullable Throwable failure) {
    AMQP.Channel.Close close = refusal(failure);
    return close != null && close.getReplyCode() == code;
  }

  /**
   * Whether the broker closed a channel because of its {@code consumer_timeout}. Other failed
   * preconditions answer a request, and have that request's class id. The time-out has none.
   */
  static boolean isTimeOut(@Nullable Throwable failure) {
    AMQP.Channel.Close close = refusal(failure);
    return close != null
        && close.getReplyCode() == AMQP.PRECONDITION_FAILED
        && close.getClassId() == 0;
  }
}
