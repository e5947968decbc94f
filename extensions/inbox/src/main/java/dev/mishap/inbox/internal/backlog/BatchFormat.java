package dev.mishap.inbox.internal.backlog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a batch to a stream, and reads it back. A later release must read what this one wrote. */
public final class BatchFormat {
  private BatchFormat() {}

  public static void write(Batch batch, DataOutputStream out) throws IOException {
    out.writeUTF(batch.writer());
    out.writeLong(batch.number());
    out.writeInt(batch.tallies().size());
    for (Map.Entry<String, Tally> tally : batch.tallies().entrySet()) {
      out.writeUTF(tally.getKey());
      tally.getValue().write(out);
    }
    writeRows(batch.rows(), out);
    writeSamples(batch.samples(), out);
    writeRows(batch.amendedRows(), out);
    writeSamples(batch.amendedSamples(), out);
  }

  public static Batch read(DataInputStream in) throws IOException {
    Batch batch = new Batch(in.readUTF(), in.readLong(), Long.MAX_VALUE / 4);
    for (int left = in.readInt(); left > 0; left--) {
      batch.tallies().put(in.readUTF(), Tally.read(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      batch.addCountedRow(readRow(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      batch.addLaterSample(readSample(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      batch.amend(readRow(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      batch.amend(readSample(in));
    }
    return batch;
  }

  private static void writeRows(Collection<Row> rows, DataOutputStream out) throws IOException {
    out.writeInt(rows.size());
    for (Row row : rows) {
      writeRow(row, out);
    }
  }

  private static void writeRow(Row row, DataOutputStream out) throws IOException {
    out.writeUTF(row.id());
    out.writeUTF(row.fingerprint());
    out.writeInt(row.port());
    out.writeUTF(row.origin());
    out.writeInt(row.status());
    writeOptional(row.code(), out);
    out.writeUTF(row.message());
    writeOptional(row.user(), out);
    writeOptional(row.traceId(), out);
    writeOptional(row.upstream(), out);
  }

  private static Row readRow(DataInputStream in) throws IOException {
    return new Row(
        in.readUTF(),
        in.readUTF(),
        in.readInt(),
        in.readUTF(),
        in.readInt(),
        readOptional(in),
        in.readUTF(),
        readOptional(in),
        readOptional(in),
        readOptional(in));
  }

  private static void writeSamples(Collection<SampledRow> samples, DataOutputStream out)
      throws IOException {
    out.writeInt(samples.size());
    for (SampledRow sample : samples) {
      writeRow(sample.row(), out);
      out.writeUTF(sample.place());
      byte[] json = sample.json().getBytes(UTF_8);
      out.writeInt(json.length);
      out.write(json);
    }
  }

  private static SampledRow readSample(DataInputStream in) throws IOException {
    return new SampledRow(
        readRow(in), in.readUTF(), new String(in.readNBytes(in.readInt()), UTF_8));
  }

  static void writeOptional(@Nullable String text, DataOutputStream out) throws IOException {
    out.writeBoolean(text != null);
    out.writeUTF(text == null ? "" : text);
  }

  static @Nullable String readOptional(DataInputStream in) throws IOException {
    boolean present = in.readBoolean();
    String text = in.readUTF();
    return present ? text : null;
  }
}
