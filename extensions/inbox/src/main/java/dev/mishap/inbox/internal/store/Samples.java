package dev.mishap.inbox.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.Sample;
import dev.mishap.inbox.NearestSample;
import dev.mishap.inbox.StoredIncident;
import dev.mishap.inbox.internal.backlog.SampledRow;
import dev.mishap.inbox.internal.sql.Session;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Reads and writes samples, and chooses which of them a bug keeps. */
public final class Samples {
  /** How many a bug keeps in each release, beside its first there. */
  private static final int LATEST = 4;

  private static final int MOST_OF_A_BUG = 20;

  private record Kept(String id, long releaseId, String release, long time) {}

  private Samples() {}

  public static Optional<NearestSample> nearest(Session session, StoredIncident incident)
      throws SQLException {
    long time = incident.time().toEpochMilli();
    List<Kept> all =
        kept(session, Bugs.id(session, incident.application(), incident.fingerprint()));
    // The line numbers of another release may not fit the code that failed.
    all.sort(
        Comparator.comparing((Kept each) -> !each.id().equals(incident.id()))
            .thenComparing(each -> !each.release().equals(incident.release()))
            .thenComparingLong(each -> Math.abs(each.time() - time)));
    // In a storm, a sample may make way for a later one between the two statements.
    for (Kept each : all) {
      List<byte[]> data =
          session.query(
              "SELECT data FROM mishap_sample WHERE id = ?",
              row -> row.getBytes(1),
              (Object) Ids.bytes(each.id()));
      if (!data.isEmpty()) {
        return Optional.of(
            new NearestSample(Sample.parse(unpack(data.get(0))), each.id().equals(incident.id())));
      }
    }
    return Optional.empty();
  }

  /** Adds samples to a bug, and deletes those that it no longer keeps. */
  static void add(Session session, long bug, long release, List<SampledRow> samples)
      throws SQLException {
    List<Kept> all = kept(session, bug);
    List<Kept> stored = List.copyOf(all);
    samples.forEach(sample -> all.add(new Kept(sample.row().id(), release, "", 0)));
    List<String> chosen = choose(all);
    List<byte[]> gone =
        stored.stream().map(Kept::id).filter(id -> !chosen.contains(id)).map(Ids::bytes).toList();
    Removal.deleteIds(session, Incidents.SAMPLES, gone);
    for (SampledRow sample : samples) {
      if (chosen.contains(sample.row().id())) {
        byte[] data = pack(sample.json());
        @Nullable Object[] values =
            Arrays.copyOf(
                Incidents.values(sample.row(), bug, release, bytes(session, sample, data)), 13);
        values[12] = data;
        session.update(
            "INSERT INTO mishap_sample ("
                + Incidents.COLUMNS
                + ", data) VALUES "
                + Session.marks(13),
            values);
      }
    }
  }

  /** Replaces the content of a sample, if it is kept. */
  static void amend(Session session, SampledRow sample) throws SQLException {
    byte[] data = pack(sample.json());
    session.update(
        "UPDATE mishap_sample SET data = ?, bytes = ? WHERE id = ?",
        data,
        bytes(session, sample, data),
        Ids.bytes(sample.row().id()));
  }

  /** Returns each release's first and latest. Past the cap, all but the very first go by age. */
  private static List<String> choose(List<Kept> all) {
    Map<Long, List<String>> byRelease = new HashMap<>();
    all.forEach(
        each ->
            byRelease.computeIfAbsent(each.releaseId(), id -> new ArrayList<>()).add(each.id()));
    List<String> chosen = new ArrayList<>();
    byRelease.values().forEach(ids -> chosen.addAll(firstAndLast(ids, LATEST)));
    return firstAndLast(chosen, MOST_OF_A_BUG - 1);
  }

  /** Ids sort by their time. Within a millisecond their order is chance, so it is left as it is. */
  private static List<String> firstAndLast(List<String> ids, int last) {
    ids.sort(Comparator.comparingLong(id -> Ids.millis(Ids.bytes(id))));
    ids.subList(1, Math.max(1, ids.size() - last)).clear();
    return ids;
  }

  private static List<Kept> kept(Session session, long bug) throws SQLException {
    return session.query(
        "SELECT s.id, r.id, r.name FROM mishap_sample s JOIN mishap_release r ON r.id = s.release_id"
            + " WHERE s.bug = ?",
        row -> {
          byte[] id = row.getBytes(1);
          return new Kept(Ids.text(id), row.getLong(2), row.getString(3), Ids.millis(id));
        },
        bug);
  }

  /** Few samples fill their last page. */
  private static int bytes(Session session, SampledRow sample, byte[] data) {
    return Incidents.bytes(session, sample.row()) + data.length + Math.min(data.length, 2048);
  }

  private static byte[] pack(String json) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(json.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static String unpack(byte[] data) throws SQLException {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(data))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new SQLException("A sample in it is damaged: " + e.getMessage(), e);
    }
  }
}
