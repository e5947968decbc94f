package dev.mishap.inbox.internal.backlog;

/**
 * What did not fit into the backlog.
 *
 * @param rows the incidents that were counted, but whose ids cannot be found
 * @param counts the incidents that were not even counted
 */
public record Losses(long rows, long counts) {
  public static final Losses NONE = new Losses(0, 0);

  Losses plus(Losses more) {
    return new Losses(rows + more.rows, counts + more.counts);
  }
}
