package dev.mishap.worker.internal.kafka.poll;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.mishap.worker.internal.attempt.AttemptRunner;
import dev.mishap.worker.internal.deadletter.DeadLetterRoute;
import dev.mishap.worker.internal.deadletter.PermanentFailure;
import dev.mishap.worker.internal.kafka.client.KafkaSettings;
import dev.mishap.worker.internal.kafka.client.RecordSender;
import dev.mishap.worker.internal.kafka.replay.ReplayFilter;
import dev.mishap.worker.internal.lifecycle.SuspectLock;
import dev.mishap.worker.internal.lifecycle.WorkerLifecycle;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;

/**
 * The Kafka worker's loop for one consumer: it polls, lets each partition handle its records, and
 * commits what is settled.
 */
public final class PollLoop implements ConsumerRebalanceListener, AutoCloseable {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long COMMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final Duration HANDOVER = Duration.ofSeconds(2);
  private static final Duration MARK_WAIT = Duration.ofSeconds(5);

  private final Map<TopicPartition, PartitionProcessor> partitions = new LinkedHashMap<>();
  private final Map<String, String> destinations;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final WorkerLifecycle lifecycle;
  private final RecordSender sender;
  private final OffsetCommitter commits;
  private final BrokerMonitor brokerMonitor;
  private final PartitionProcessor.Shared shared;
  private final Duration pollInterval;
  private long commitAt = System.nanoTime();
  private boolean joined;

  public PollLoop(
      KafkaSettings settings,
      List<DeadLetterRoute> routes,
      AttemptRunner<ConsumerRecord<byte[], byte[]>> attempts,
      WorkerLifecycle lifecycle) {
    this.destinations =
        routes.stream().collect(toMap(DeadLetterRoute::source, DeadLetterRoute::destination));
    this.lifecycle = lifecycle;
    this.pollInterval = settings.pollInterval();
    this.sender = new RecordSender(settings);
    this.consumer = new KafkaConsumer<>(settings.consumer());
    this.commits = new OffsetCommitter(consumer, partitions, lifecycle);
    this.brokerMonitor = new BrokerMonitor(consumer, lifecycle);
    this.shared =
        new PartitionProcessor.Shared(
            attempts,
            lifecycle,
            new ReplayFilter(settings),
            new SuspectLock(),
            () -> commits.now(partitions.keySet(), MARK_WAIT));
  }

  public void run() throws PermanentFailure {
    try {
      consumer.subscribe(destinations.keySet(), this);
      while (lifecycle.running()) {
        poll();
        long polledAt = System.nanoTime();
        commits.startNew();
        work();
        if (System.nanoTime() - polledAt > pollInterval.toNanos()) {
          outlastedPollInterval();
        }
        if (System.nanoTime() - commitAt >= 0 && lifecycle.running()) {
          commitAt = System.nanoTime() + COMMIT_NANOS;
          commits.inBackground();
          lifecycle.outage().tick();
        }
      }
    } catch (FencedInstanceIdException e) {
      throw new PermanentFailure("was replaced by another with its group.instance.id", e);
    } catch (InvalidOffsetException e) {
      throw new PermanentFailure(
          "has no offset to start from. Set the group's offsets, or auto.offset.reset", e);
    }
  }

  private void poll() {
    long wait = POLL_NANOS;
    Set<TopicPartition> paused = consumer.paused();
    for (Map.Entry<TopicPartition, PartitionProcessor> entry : partitions.entrySet()) {
      wait = Math.min(wait, entry.getValue().nanosUntilReady());
      if (entry.getValue().busy() && !paused.contains(entry.getKey())) {
        consumer.pause(Set.of(entry.getKey()));
      } else if (!entry.getValue().busy() && paused.contains(entry.getKey())) {
        consumer.resume(Set.of(entry.getKey()));
      }
    }
    ConsumerRecords<byte[], byte[]> records =
        consumer.poll(Duration.ofNanos(wait == 0 ? 0 : Math.max(wait, 1_000_000)));
    for (TopicPartition key : records.partitions()) {
      requireNonNull(partitions.get(key)).add(records.records(key));
    }
    if (brokerMonitor.check(!records.isEmpty())
        && joined
        && !commits.failing()
        && partitions.values().stream()
            .noneMatch(partition -> partition.unconfirmedLetters().stuck())) {
      lifecycle.healthy();
    }
  }

  /**
   * Lets the partitions work until it is time to poll. Each then moves to the back, so that none is
   * starved.
   */
  private void work() {
    long until = System.nanoTime() + Math.min(SLICE_NANOS, pollInterval.toNanos() / 4);
    for (TopicPartition key : List.copyOf(partitions.keySet())) {
      PartitionProcessor partition = requireNonNull(partitions.get(key));
      partition.unconfirmedLetters().confirm(0);
      partition.work(until);
      partitions.remove(key);
      partitions.put(key, partition);
      if (System.nanoTime() - until > 0) {
        return;
      }
    }
  }

  /**
   * Called when the group has evicted this worker for not polling, and so will refuse its commit.
   */
  private void outlastedPollInterval() {
    lifecycle.warn(
        "was away from its group for longer than max.poll.interval.ms ("
            + pollInterval.toMillis()
            + "), so another worker may handle a record again. Raise that setting above the time"
            + " that the handler takes.");
    confirm(partitions.values());
    partitions.values().forEach(PartitionProcessor::outlastedPollInterval);
  }

  private static void confirm(Collection<PartitionProcessor> some) {
    long deadline = System.nanoTime() + HANDOVER.toNanos();
    some.forEach(
        partition ->
            partition.unconfirmedLetters().confirm(Math.max(1, deadline - System.nanoTime())));
  }

  private List<PartitionProcessor> partitionsOf(Collection<TopicPartition> keys) {
    return keys.stream().map(partitions::get).filter(Objects::nonNull).toList();
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
    joined = true;
    for (TopicPartition key : assigned) {
      String destination = requireNonNull(destinations.get(key.topic()));
      partitions.computeIfAbsent(
          key,
          absent ->
              new PartitionProcessor(
                  key, new UnconfirmedLetters(destination, sender, lifecycle), shared));
    }
    commits.assigned(assigned);
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    try {
      confirm(partitionsOf(revoked));
      partitionsOf(revoked).forEach(PartitionProcessor::leave);
      boolean unused = commits.now(revoked, HANDOVER);
    } catch (FencedInstanceIdException e) {
      // The next poll throws this too, and the worker stops there.
    } finally {
      onPartitionsLost(revoked);
    }
  }

  @Override
  public void onPartitionsLost(Collection<TopicPartition> lost) {
    partitionsOf(lost).forEach(PartitionProcessor::release);
    commits.lost(lost);
  }

  @Override
  @SuppressWarnings("deprecation") // Its successor is not in kafka-clients 3.9 or 4.0.
  public void close() {
    // Takes the interrupt off this thread, or the last commit would fail at once.
    boolean unused = lifecycle.running();
    try (sender;
        ReplayFilter replays = shared.replays()) {
      onPartitionsRevoked(List.copyOf(partitions.keySet()));
    } finally {
      consumer.close(HANDOVER);
    }
  }
}
