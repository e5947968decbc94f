package dev.mishap.internal.debug.page;

import dev.mishap.inspect.Failure;
import dev.mishap.inspect.Frame;
import dev.mishap.inspect.Hint;
import dev.mishap.internal.mask.Masker;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that the debug page shows of one incident, masked, and free of its request.
 *
 * @param result what the port did, such as "404" or "exit 66"
 * @param top the outermost throwable, wrappers included
 * @param trail rows of field, value and decider
 * @param lists titled lists of lines, such as log lines
 * @param production what the caller would have got in production
 * @param curl a command that repeats the request, or empty
 * @param unmapped the one of the hints that says that no route matches the request, or null
 * @param hasNoVariables tells the frames that are known to have had no variables to record
 */
public record DebugPageModel(
    String id,
    Instant time,
    String kind,
    String origin,
    String result,
    boolean serious,
    String code,
    Failure top,
    Failure failure,
    List<Hint> hints,
    List<List<String>> trail,
    Map<String, Map<String, @Nullable Object>> tables,
    Map<String, List<String>> lists,
    String production,
    String productionPage,
    String curl,
    @Nullable Hint unmapped,
    Predicate<Frame> hasNoVariables,
    Masker masker) {}
