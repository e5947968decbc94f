package dev.mishap.internal.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.lang.reflect.Type;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A Java property as a Jackson mapper reads it.
 *
 * @param name its name in JSON
 * @param unwrapped its annotation, if its own properties may stand in its place
 * @param getter gives its value in an object, and may throw
 */
record JsonProperty(
    String name,
    Type type,
    @Nullable JsonUnwrapped unwrapped,
    Function<Object, @Nullable Object> getter) {}
