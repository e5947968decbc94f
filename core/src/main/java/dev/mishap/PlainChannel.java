package dev.mishap;

import org.jspecify.annotations.Nullable;

/** A channel that is only a kind, a name and perhaps a format. */
record PlainChannel(Channel.Kind kind, String name, @Nullable Format format) implements Channel {}
