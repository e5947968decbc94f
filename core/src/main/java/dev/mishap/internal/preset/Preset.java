package dev.mishap.internal.preset;

import dev.mishap.internal.incident.IncidentState;
import org.jspecify.annotations.Nullable;

/** One table of docs/presets.md. It knows libraries by their classes' names, as none is needed. */
interface Preset {
  /** Returns the row that matches the failure, or null. */
  @Nullable PresetRow find(IncidentState incident);
}
