package dev.mishap.web;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.Cookie;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;

/** A step of a generated sequence. Its number picks among the arguments. */
@SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
enum Call {
  SET_STATUS(3, (r, n) -> r.out.setStatus(pick(n, 200, 201, 204, 304, 302, 403, 500))),
  SET_HEADER(3, (r, n) -> r.out.setHeader(header(n), value(n))),
  ADD_HEADER(2, (r, n) -> r.out.addHeader(header(n), value(n))),
  SET_INT_HEADER(1, (r, n) -> r.out.setIntHeader(pick(n, "X-A", "Content-Length"), size(n / 2))),
  ADD_INT_HEADER(1, (r, n) -> r.out.addIntHeader("X-A", n)),
  SET_DATE_HEADER(1, (r, n) -> r.out.setDateHeader("X-B", n * 1000L)),
  ADD_DATE_HEADER(1, (r, n) -> r.out.addDateHeader("X-B", n * 1000L)),
  ADD_COOKIE(2, (r, n) -> r.out.addCookie(new Cookie("c" + n % 2, "v" + n))),
  SET_TYPE(3, (r, n) -> r.out.setContentType(type(n))),
  SET_LENGTH(2, (r, n) -> r.out.setContentLength(pick(n, size(n / 3), r.written, -1))),
  SET_LENGTH_LONG(1, (r, n) -> r.out.setContentLengthLong(size(n))),
  SET_ENCODING(2, (r, n) -> r.out.setCharacterEncoding(pick(n, "UTF-8", "UTF-16BE", null, "no"))),
  SET_CHARSET(1, (r, n) -> r.out.setCharacterEncoding(pick(n, UTF_8, UTF_16BE, null))),
  SET_LOCALE(2, (r, n) -> r.out.setLocale(pick(n, Locale.GERMANY, Locale.JAPAN))),
  /** Tomcat would keep a buffer of a middling size for the next request. */
  SET_BUFFER_SIZE(2, (r, n) -> r.out.setBufferSize(pick(n, 16, 1000, 140_000))),
  SET_TRAILERS(1, (r, n) -> r.out.setTrailerFields(() -> Map.of(Call.TRAILER, "7"))),
  FLUSH_BUFFER(2, (r, n) -> r.out.flushBuffer()),
  RESET(3, (r, n) -> r.out.reset()),
  RESET_BUFFER(2, (r, n) -> r.out.resetBuffer()),
  REDIRECT(1, (r, n) -> r.out.sendRedirect(pick(n, "/other", "other", "http://localhost/x"))),
  REDIRECT_WITH_STATUS(1, (r, n) -> r.out.sendRedirect("/other", 307)),
  REDIRECT_WITH_BODY(1, (r, n) -> r.out.sendRedirect("/other", n % 2 == 0)),
  REDIRECT_WITH_BOTH(1, (r, n) -> r.out.sendRedirect("/other", 301, n % 2 == 0)),
  GET_STATE(
      5,
      (r, n) ->
          r.saw(r.out.isCommitted(), r.out.getStatus(), r.out.getContentType(), r.out.getLocale())),
  GET_ENCODING(1, (r, n) -> r.saw(r.out.getCharacterEncoding())),
  GET_TRAILERS(1, (r, n) -> r.saw(r.out.getTrailerFields() != null)),
  GET_BUFFER_SIZE(1, (r, n) -> r.saw(r.known().hidesChanges() ? 0 : r.out.getBufferSize())),
  GET_HEADER(
      3,
      (r, n) ->
          r.sawHeader(
              header(n),
              r.out.containsHeader(header(n)),
              r.out.getHeader(header(n)),
              r.out.getHeaders(header(n)))),
  GET_HEADER_NAMES(1, (r, n) -> r.sawHeaderNames(new TreeSet<>(r.out.getHeaderNames()))),
  ENCODE_URL(1, (r, n) -> r.saw(r.out.encodeURL("/a?b"), r.out.encodeRedirectURL("c"))),

  WRITE_BYTE(2, (r, n) -> r.stream(n).write('a' + n % 26)),
  WRITE_BYTES(6, (r, n) -> r.stream(n).write(r.counted(text(n)).getBytes(UTF_8))),
  WRITE_SLICE(2, (r, n) -> r.stream(n).write(new byte[size(n) + 2], 1, size(n))),
  WRITE_BUFFER(2, (r, n) -> r.stream(n).write(ByteBuffer.wrap(text(n).getBytes(UTF_8)))),
  STREAM_PRINT(2, (r, n) -> r.stream(n).print(pick(n, text(n / 4), text(n / 4), "é", null))),
  STREAM_PRINTLN(1, (r, n) -> r.stream(n).println(text(n))),
  STREAM_PRINT_VALUES(
      1,
      (r, n) -> {
        r.stream(n).print(true);
        r.stream(n).println(1.5);
        r.stream(n).println();
      }),
  STREAM_FLUSH(2, (r, n) -> r.stream(n).flush()),
  STREAM_CLOSE(6, (r, n) -> r.close(r.stream(n))),
  STREAM_READY(1, (r, n) -> r.saw(r.stream(n).isReady())),

  WRITE_CHAR(1, (r, n) -> r.writer(n).write(pick(n, 'a', 'é'))),
  WRITE_TEXT(6, (r, n) -> r.writer(n).write(r.counted(text(n)))),
  WRITE_CHARS(1, (r, n) -> r.writer(n).write(("<" + text(n)).toCharArray(), 1, text(n).length())),
  WRITE_SUBSTRING(1, (r, n) -> r.writer(n).write("<" + text(n), 1, text(n).length())),
  PRINT(2, (r, n) -> r.writer(n).print(pick(n, text(n / 2), null))),
  PRINTLN(2, (r, n) -> r.writer(n).println(pick(n, text(n / 2), null))),
  PRINT_VALUES(
      1,
      (r, n) -> {
        r.writer(n).print(7L);
        r.writer(n).println(true);
        r.writer(n).println('c');
        r.writer(n).println(new char[] {'é'});
        r.writer(n).println((Object) null);
        r.writer(n).println();
      }),
  APPEND(1, (r, n) -> r.writer(n).append(text(n)).append('!').append(null, 1, 3)),
  FORMAT(1, (r, n) -> r.writer(n).printf("%,.1f", 1234.5).format(Locale.FRANCE, "%.1f%n", 0.5)),
  WRITER_FLUSH(2, (r, n) -> r.writer(n).flush()),
  WRITER_CLOSE(6, (r, n) -> r.close(r.writer(n))),
  CHECK_ERROR(3, (r, n) -> r.saw(r.writer(n).checkError())),

  READ_BYTE(1, (r, n) -> r.saw(r.input(n).read())),
  READ_BYTES(2, (r, n) -> r.saw(r.input(n).readNBytes(size(n)))),
  READ_SLICE(1, (r, n) -> r.saw(r.input(n).read(new byte[4], 1, n % 2))),
  READ_BUFFER(
      1,
      (r, n) -> {
        ByteBuffer buffer = ByteBuffer.allocate(n % 2);
        r.saw(r.input(n).read(buffer), buffer, buffer.array());
      }),
  READ_BYTE_LINE(1, (r, n) -> r.saw(r.input(n).readLine(new byte[40], 0, 40))),
  READ_ALL(1, (r, n) -> r.saw(r.input(n).readAllBytes(), r.input(n).isFinished())),
  SKIP_BYTES(1, (r, n) -> r.saw(r.input(n).skip(n % 2), r.input(n).markSupported())),
  INPUT_CLOSE(1, (r, n) -> r.input(n).close()),
  READ_CHAR(1, (r, n) -> r.saw(r.reader(n).read())),
  READ_CHARS(1, (r, n) -> r.saw(r.reader(n).read(CharBuffer.allocate(1)), r.reader(n).skip(1))),
  READ_LINE(3, (r, n) -> r.saw(r.reader(n).readLine())),
  READ_LINES(1, (r, n) -> r.saw(r.reader(n).lines().toList())),
  MARK(1, (r, n) -> r.reader(n).mark(size(n))),
  REWIND(1, (r, n) -> r.reader(n).reset()),
  READER_CLOSE(1, (r, n) -> r.reader(n).close()),
  GET_PARAMETER(1, (r, n) -> r.saw(r.in.getParameter("a"), r.in.getParameterMap().size())),
  GET_REQUEST(
      1,
      (r, n) ->
          r.saw(
              r.in.getDispatcherType(),
              r.in.getRequestURI(),
              r.in.isAsyncStarted(),
              Collections.list(r.in.getAttributeNames()).stream()
                  .filter(name -> name.contains("mishap"))
                  .toList())),

  /** Wraps the request and the response, as an application's filter would. */
  WRAP(2, (r, n) -> r.wrap()),
  /** The steps up to the matching RETURN run in the target. */
  FORWARD(4, (r, n) -> r.nest(() -> r.dispatcher(n).forward(r.in, r.out))),
  INCLUDE(4, (r, n) -> r.nest(() -> r.dispatcher(n).include(r.in, r.out))),
  /** Leaves a forward, an include, or the servlet for the filter around it. */
  RETURN(8, (r, n) -> {}),
  /** The remaining steps run in an async dispatch, a task, or a thread of the application's. */
  ASYNC(5, (r, n) -> r.goAsync(n));

  /** The name of the trailer that {@link #SET_TRAILERS} sends. */
  static final String TRAILER = "x-sum";

  interface Action {
    void on(Replay replay, int number) throws Exception;
  }

  final int weight;
  final Action action;

  Call(int weight, Action action) {
    this.weight = weight;
    this.action = action;
  }

  /** Whether a Servlet 6.0 container lacks the method. */
  boolean isNewIn61() {
    return this == SET_CHARSET || this == WRITE_BUFFER || name().startsWith("REDIRECT_");
  }

  boolean redirects() {
    return name().startsWith("REDIRECT");
  }

  boolean usesStream() {
    return compareTo(WRITE_BYTE) >= 0 && compareTo(STREAM_READY) <= 0;
  }

  boolean usesWriter() {
    return compareTo(WRITE_CHAR) >= 0 && compareTo(CHECK_ERROR) <= 0;
  }

  @SafeVarargs
  static <T> T pick(int number, T... choices) {
    return Arrays.asList(choices).get(number % choices.length);
  }

  /** The larger sizes overflow one container's buffer or another's. */
  private static int size(int number) {
    return pick(number, 5, 0, 5, 10, 1, 5, 9000, 10, 17_000, 5, 34_000);
  }

  private static String text(int number) {
    return pick(number / 11, "x", "y", "é", "x", "€").repeat(size(number));
  }

  private static String header(int number) {
    return pick(number, "X-A", "X-B", "Content-Type", "Content-Length", "X-A", "Set-Cookie");
  }

  private static String value(int number) {
    int rest = number / 6;
    return switch (header(number)) {
      case "Content-Type" -> type(rest);
      case "Content-Length" -> Integer.toString(size(rest));
      default -> pick(rest, "a=1", "b=2", null);
    };
  }

  private static String type(int number) {
    return pick(number, "text/plain", "text/html;charset=UTF-8", "application/json", null);
  }
}
