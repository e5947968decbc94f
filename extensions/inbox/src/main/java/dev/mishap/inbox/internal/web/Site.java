package dev.mishap.inbox.internal.web;

import dev.mishap.Channel;
import dev.mishap.IncidentStore;
import dev.mishap.Pages;
import dev.mishap.inbox.Inbox;
import dev.mishap.inbox.InboxException;
import dev.mishap.inbox.internal.access.Access;
import dev.mishap.inbox.internal.access.Refusal;
import dev.mishap.inbox.internal.access.SameOrigin;
import dev.mishap.inbox.internal.letters.LetterDesk;
import dev.mishap.inbox.internal.run.Recorder;
import java.io.IOException;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The one way to the pages. Every request passes the check of access here, before any route. */
public final class Site implements Pages {
  private static final Map<String, String> ON_EVERY_ANSWER =
      Map.of(
          "Cache-Control", "no-store",
          "Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'",
          // With no-referrer, a browser would hide the origin of the pages' own forms.
          "Referrer-Policy", "same-origin",
          "X-Content-Type-Options", "nosniff",
          "X-Frame-Options", "DENY");

  private final IncidentStore.Host host;
  private final Inbox inbox;
  private final Recorder recorder;
  private final Access access;
  private final LetterDesk desk;
  private final String path;

  public Site(
      IncidentStore.Host host, Inbox inbox, Recorder recorder, Access access, LetterDesk desk) {
    this.host = host;
    this.inbox = inbox;
    this.recorder = recorder;
    this.access = access;
    this.desk = desk;
    this.path = host.text("mishap.inbox.path");
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public boolean waitsForUser(Channel request) {
    return access.waitsForUser(request);
  }

  @Override
  public Answer answer(Visit visit) {
    Answer answer;
    try {
      String who = access.admit(visit);
      if (!serves(visit.channel().path())) {
        throw new Refusal(404, "The inbox has no such page.");
      }
      answer = answer(visit, new Call(visit, who, path));
    } catch (Refusal refusal) {
      answer = text(refusal.status(), refusal.headers(), String.valueOf(refusal.getMessage()));
    } catch (Throwable e) {
      host.logFailure("the inbox's pages", e);
      answer = text(500, Map.of(), "This page has failed. The application's log says why.");
    }
    Map<String, String> headers = new LinkedHashMap<>(ON_EVERY_ANSWER);
    headers.putAll(answer.headers());
    return new Answer(answer.status(), headers, answer.body());
  }

  private Answer answer(Visit visit, Call call) throws IOException {
    Renderer renderer = new Renderer(host, call);
    try {
      if (!call.method().equals("GET") && !call.method().equals("HEAD")) {
        SameOrigin.require(visit.channel(), host.text("mishap.inbox.base-url"));
      }
      return renderer.render(
          new Routes(inbox, recorder.application(), desk, call, host.clock().instant()).answer());
    } catch (Refusal refusal) {
      return renderer.refuse(refusal);
    } catch (InboxException e) {
      return renderer.refuse(new Refusal(503, String.valueOf(e.getMessage())));
    } catch (SQLException e) {
      return renderer.refuse(new Refusal(503, recorder.describe(e)));
    }
  }

  /** For a stranger, who gets no page and so learns nothing from one. */
  private static Answer text(int status, Map<String, String> headers, String text) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    all.put("Content-Type", "text/plain; charset=utf-8");
    return new Answer(status, all, text + "\n");
  }
}
