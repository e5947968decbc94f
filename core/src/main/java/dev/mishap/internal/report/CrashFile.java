package dev.mishap.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mishap.internal.incident.IncidentState;
import dev.mishap.internal.settings.Setting;
import dev.mishap.internal.settings.Settings;
import dev.mishap.internal.text.Text;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The plain-text report of a command's unexpected failure, for its user to send on. */
public final class CrashFile {
  private CrashFile() {}

  public static Path write(IncidentState incident) throws IOException {
    Settings settings = incident.facts().settings();
    String given = settings.text(Setting.CRASH_FOLDER);
    Path folder =
        Path.of(given.isEmpty() ? System.getProperty("java.io.tmpdir") : given).toAbsolutePath();
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path file = folder.resolve("crash-" + incident.id() + ".txt");
    // The file gets its name only once it is whole, so a full disk or a kill leaves no cut report.
    Path part = folder.resolve(file.getFileName() + ".part");
    createPrivate(part);
    try {
      // A stream, because a channel refuses to write on an interrupted thread.
      try (OutputStream out = new FileOutputStream(part.toFile())) {
        out.write(text(incident, settings).getBytes(UTF_8));
      }
      return Files.move(part, file);
    } finally {
      Files.deleteIfExists(part);
    }
  }

  /** Private from its first moment, and never a file or a link that someone else put there. */
  private static void createPrivate(Path file) throws IOException {
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      AclFileAttributeView acl =
          Files.getFileAttributeView(Files.createFile(file), AclFileAttributeView.class);
      if (acl != null) {
        acl.setAcl(
            List.of(
                AclEntry.newBuilder()
                    .setType(AclEntryType.ALLOW)
                    .setPrincipal(acl.getOwner())
                    .setPermissions(AclEntryPermission.values())
                    .build()));
      }
    }
  }

  private static String text(IncidentState incident, Settings settings) {
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("incident", incident.id());
    facts.put("time", incident.time());
    facts.put("command", incident.origin());
    facts.put("exit code", incident.exitCode());
    if (incident.code() != null) {
      facts.put("code", incident.code());
    }
    facts.putAll(PlatformFacts.describe(settings));
    if (!incident.facts().context().isEmpty()) {
      facts.put("context", incident.facts().context());
    }
    StringBuilder out = new StringBuilder();
    for (Map.Entry<String, @Nullable Object> fact : facts.entrySet()) {
      out.append(fact.getKey())
          .append(": ")
          .append(Text.line(String.valueOf(fact.getValue())))
          .append('\n');
    }
    for (String line : incident.facts().logLines()) {
      out.append("earlier: ").append(line).append('\n');
    }
    return out.append('\n').append(incident.facts().trace()).toString();
  }
}
