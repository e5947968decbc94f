package dev.mishap.internal.debug.page;

import com.samskivert.mustache.Template;
import dev.mishap.Pages;
import dev.mishap.Sample;
import dev.mishap.inspect.Failure;
import dev.mishap.internal.mask.Masker;
import dev.mishap.internal.render.BuiltInFormat;
import dev.mishap.internal.render.Templates;
import dev.mishap.internal.snapshot.Causes;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Renders a store's templates with the debug page's parts, style and script. Thread-safe. */
public final class StorePages {
  private final Map<String, Template> compiled = new ConcurrentHashMap<>();
  private final DebugPages pages;
  private final Masker masker;

  public StorePages(DebugPages pages, Masker masker) {
    this.pages = pages;
    this.masker = masker;
  }

  public Pages.Answer render(
      Function<String, @Nullable String> templates,
      String name,
      Map<String, ?> model,
      @Nullable Sample sample) {
    Map<String, @Nullable Object> all = new HashMap<>(model);
    if (sample != null) {
      all.put("sample", pages.storedModel(modelOf(sample)));
    }
    Template template = compiled.computeIfAbsent(name, key -> Templates.builtIn(key, templates));
    DebugPages.Page page = pages.render(template, all, "'self'; frame-ancestors 'none'");
    return new Pages.Answer(
        200,
        Map.of(
            "Content-Type", BuiltInFormat.HTML.contentType(),
            "Content-Security-Policy", page.policy()),
        page.html());
  }

  private DebugPageModel modelOf(Sample sample) {
    Failure top = sample.failure();
    Failure subject = top;
    for (Failure cause = top.cause();
        cause != null && Causes.isWrapper(subject.type());
        cause = cause.cause()) {
      subject = cause;
    }
    Map<String, Map<String, @Nullable Object>> tables = new LinkedHashMap<>();
    sample.tables().forEach((title, rows) -> tables.put(title, new LinkedHashMap<>(rows)));
    return new DebugPageModel(
        sample.incidentId(),
        Instant.EPOCH,
        "",
        sample.origin(),
        sample.result(),
        false,
        sample.code(),
        top,
        subject,
        sample.hints(),
        sample.trail().stream().map(it -> List.of(it.field(), it.value(), it.by())).toList(),
        tables,
        sample.lists(),
        sample.answer(),
        "",
        sample.curl(),
        null,
        frame -> sample instanceof SampleReader reader && reader.hasNoVariables(frame),
        masker);
  }
}
