package dev.mishap.worker.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.mishap.Action;
import dev.mishap.Mishap;
import dev.mishap.worker.MessageHost;
import dev.mishap.worker.Verdict;
import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.attempt.MessageDescriber;
import dev.mishap.worker.internal.attempt.OutageTracker;
import dev.mishap.worker.internal.deadletter.DeadLetterFormat;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.kafka.client.KafkaRecords;
import dev.mishap.worker.internal.kafka.client.KafkaSettings;
import dev.mishap.worker.internal.kafka.client.LetterCopier;
import dev.mishap.worker.internal.kafka.client.ReplayHeader;
import dev.mishap.worker.internal.kafka.replay.ReplayFilter;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Applies the rules to the records that a framework's consumers in one group fail on. It counts
 * attempts, times outages and writes dead letters as a {@link KafkaWorker} does. The framework
 * polls, seeks, pauses and commits.
 *
 * <pre>{@code
 * Verdict verdict = guard.failed(exception, record);
 * if (verdict.action() == Action.RETRY) {
 *   consumer.seek(partition, record.offset());   // and pause it for verdict.delay()
 * }
 * }</pre>
 *
 * <p>Thread-safe, if each partition is used by one thread at a time. It connects on first need.
 */
public final class KafkaGuard implements AutoCloseable {
  private static final Duration LETTER_WAIT = Duration.ofSeconds(5);

  /** How a partition stands whose next record has failed. */
  private record Failing(long offset, int attempts) {}

  private final Map<TopicPartition, Failing> failing = new ConcurrentHashMap<>();
  private final OutageTracker outage = new OutageTracker(System::nanoTime);
  private final Mishap mishap;
  private final String group;
  private final Predicate<String> reads;
  private final MessageHost host;
  private final ReplayFilter replays;
  private final LetterCopier letters;

  private KafkaGuard(
      Mishap mishap, KafkaSettings settings, Predicate<String> reads, MessageHost host) {
    this.mishap = requireNonNull(mishap, "mishap");
    this.group = settings.group();
    this.reads = requireNonNull(reads, "reads");
    this.host = requireNonNull(host, "host");
    this.replays = new ReplayFilter(settings);
    this.letters = new LetterCopier(settings);
  }

  /**
   * Returns a guard whose dead letters go to {@code <topic>-dlt}.
   *
   * @param config the consumers' configuration, with their {@code group.id}
   * @param reads whether they read a topic. The host is stopped rather than sent its own letters.
   */
  public static KafkaGuard of(
      Mishap mishap, Map<String, ?> config, Predicate<String> reads, MessageHost host) {
    return new KafkaGuard(mishap, new KafkaSettings(config), reads, host);
  }

  /** Returns whether a record is a replay for another group, which must not be handled. */
  public boolean isForOthers(ConsumerRecord<?, ?> record) {
    if (ReplayHeader.of(record) == null) {
      return false;
    }
    synchronized (replays) {
      return replays.isForOthers(record);
    }
  }

  /**
   * Makes a failure an incident, and writes the dead letter if the rules call for one.
   *
   * @return {@link Action#DEAD_LETTER} once the broker has the letter, or {@link Action#DISCARD}:
   *     commit past the record. {@link Action#RETRY}, also if the letter cannot be sent for now:
   *     deliver it again after the delay. {@link Action#STOP}: do not commit past it.
   */
  public Verdict failed(Exception thrown, ConsumerRecord<?, ?> record) {
    TopicPartition partition = partitionOf(record);
    Failing known = failing.get(partition);
    int earlier = known != null && known.offset == record.offset() ? known.attempts : 0;
    WorkerLifecycle lifecycle = new WorkerLifecycle(mishap, record.topic(), outage, host);
    try {
      Verdict verdict = lifecycle.endIfRequired(runRules(thrown, record, earlier + 1));
      failing.put(partition, new Failing(record.offset(), earlier + (verdict.outage() ? 0 : 1)));
      if (verdict.action() == Action.DEAD_LETTER) {
        verdict = deadLetter(record, verdict, lifecycle);
      }
      if (verdict.action() == Action.DEAD_LETTER || verdict.action() == Action.DISCARD) {
        released(partition);
      }
      return verdict;
    } finally {
      lifecycle.returnToHost();
    }
  }

  /** Notes that a partition's record was handled, which ends an outage on that partition. */
  public void succeeded(TopicPartition partition) {
    failing.remove(partition);
    outage.succeeded(partition);
  }

  /** Forgets a partition's failures, as after it has gone to another process. */
  public void released(TopicPartition partition) {
    failing.remove(partition);
    outage.handedBack(partition);
  }

  /** Closes its connections. It opens others if it is used again. */
  @Override
  public void close() {
    letters.close();
    synchronized (replays) {
      replays.close();
    }
  }

  private Verdict runRules(Exception thrown, ConsumerRecord<?, ?> failed, int attempt) {
    MessageDescriber<ConsumerRecord<?, ?>> describer =
        new MessageDescriber<>(
            KafkaRecords::position,
            KafkaRecords::headers,
            record -> KafkaRecords.origin(record, group));
    return new AttemptRunner<ConsumerRecord<?, ?>>(
            mishap,
            record -> {
              throw thrown;
            },
            describer,
            outage)
        .attempt(failed, failed.topic(), partitionOf(failed), attempt);
  }

  private Verdict deadLetter(
      ConsumerRecord<?, ?> record, Verdict verdict, WorkerLifecycle lifecycle) {
    String destination = "";
    try {
      destination = KafkaWorker.route(record.topic(), null).destination();
      send(record, destination, verdict);
      return verdict;
    } catch (PermanentFailure e) {
      lifecycle.stop(e);
      return instead(verdict, Action.STOP);
    } catch (InterruptedException | InterruptException e) {
      Thread.currentThread().interrupt();
      return instead(verdict, Action.RETRY);
    } catch (ExecutionException | RuntimeException e) {
      lifecycle.reportRecoverable(
          DeadLetterFormat.cannotSendText(destination),
          e instanceof ExecutionException ? requireNonNullElse(e.getCause(), e) : e);
      return instead(verdict, Action.RETRY);
    }
  }

  private void send(ConsumerRecord<?, ?> record, String destination, Verdict verdict)
      throws PermanentFailure, ExecutionException, InterruptedException {
    if (reads.test(destination)) {
      throw PermanentFailure.refused(
          "a dead letter",
          destination,
          "it reads that topic itself",
          "leave that topic out of its topics or pattern",
          null);
    }
    letters.copy(partitionOf(record), record.offset(), destination, verdict.headers());
  }

  private static Verdict instead(Verdict verdict, Action action) {
    Duration delay = action == Action.RETRY ? LETTER_WAIT : Duration.ZERO;
    return new Verdict(action, delay, Map.of(), verdict.incident(), verdict.quit());
  }

  private static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
    return new TopicPartition(record.topic(), record.partition());
  }
}
