package dev.mishap.inbox;

import dev.mishap.Sample;

/**
 * The sample to show for an incident.
 *
 * @param own false if it is from another incident of the same bug. Its request, user and variables
 *     are then not those of the incident that was asked for.
 */
public record NearestSample(Sample sample, boolean own) {}
