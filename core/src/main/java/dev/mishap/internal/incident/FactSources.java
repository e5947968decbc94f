package dev.mishap.internal.incident;

import dev.mishap.inspect.FrameFilter;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.settings.Settings;
import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What all incidents of one Mishap are read with. */
public record FactSources(
    Settings settings,
    Clock clock,
    Masker masker,
    Predicate<String> application,
    List<FrameFilter> frameFilters,
    @Nullable Function<Object, ? extends @Nullable Object> memberConverter) {}
