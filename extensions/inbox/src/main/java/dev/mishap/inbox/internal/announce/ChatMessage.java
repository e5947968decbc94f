package dev.mishap.inbox.internal.announce;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.mishap.inbox.Bug;
import dev.mishap.inbox.BugEvent;
import java.util.Objects;

/** Words an event for Slack, and for the chats that accept Slack's messages. */
final class ChatMessage {
  private static final char ZERO_WIDTH_SPACE = 0x200b;

  /**
   * The signs by which a chat knows a mention, a URL or a bare domain, and a backslash that would
   * escape the closing quote. A frame's file name is no domain, and should paste into an editor.
   */
  private static final String TRIGGERS =
      "(?i)@|:(?=//)|\\.(?!java:|kt:)(?=[a-z]{2,}(?![\\w($]|\\.\\w))|\\\\$";

  private ChatMessage() {}

  /**
   * Returns an object with only {@code text}, as some chats refuse a key that they do not know.
   *
   * @param incidents the address to which an incident's id is added
   */
  static String json(BugEvent event, String incidents) {
    Bug bug = event.bug();
    String release = Objects.toString(event.release(), "");
    String text =
        (event.kind() == BugEvent.Kind.NEW ? "New bug in " : "Regressed bug in ")
            + code(bug.application() + " " + release)
            + ": "
            + code(bug.title())
            + (bug.origin().isEmpty() ? "" : "\nFrom " + code(bug.origin()))
            + (bug.place().isEmpty() ? "" : "\nAt " + code(bug.place()))
            + "\nFingerprint "
            + bug.fingerprint()
            + ", "
            + incidents
            + event.incidentId();
    return "{\"text\":\"" + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + "\"}";
  }

  /**
   * Quotes text that a stranger may have written. Markdown has no effect in a code span, but Slack
   * still acts on its own markup there, and chats still find mentions and addresses.
   */
  private static String code(String text) {
    String inert =
        text.strip()
            .replaceAll("[\\s\\p{Cntrl}]+", " ")
            .replace('`', '\'')
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replaceAll(TRIGGERS, "$0" + ZERO_WIDTH_SPACE);
    return "`" + (inert.isEmpty() ? "?" : inert) + "`";
  }
}
