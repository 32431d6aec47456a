package dev.lariat.base.files;

import dev.lariat.base.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object whose fields keep their order. A value is null, a String, a Boolean, a Long, a
 * finite Double, a JsonObject or a List of values. A getter refuses a field that is absent or of
 * another type as damage to the file that the object was read from.
 */
public final class JsonObject implements Serializable {
  private static final long serialVersionUID = 1;

  private final String source;
  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  public JsonObject() {
    this("JSON");
  }

  JsonObject(String source) {
    this.source = source;
  }

  /** Sets a field. JSON has no NaN and no infinity, so those become null. */
  public JsonObject put(String name, @Nullable Object value) {
    fields.put(name, plain(value));
    return this;
  }

  /** Sets a field unless the value is null. */
  public JsonObject putPresent(String name, @Nullable Object value) {
    return value == null ? this : put(name, value);
  }

  public JsonObject putAll(JsonObject other) {
    fields.putAll(other.fields);
    return this;
  }

  /** A copy that lacks these fields. */
  public JsonObject without(String... unwanted) {
    JsonObject copy = new JsonObject(source).putAll(this);
    List.of(unwanted).forEach(copy.fields::remove);
    return copy;
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(fields.keySet());
  }

  public @Nullable Object get(String name) {
    return fields.get(name);
  }

  /** Whether the field is there and not null. */
  public boolean has(String name) {
    return fields.get(name) != null;
  }

  public String text(String name) {
    return typed(name, get(name), String.class, "text");
  }

  public boolean flag(String name) {
    return typed(name, get(name), Boolean.class, "true or false");
  }

  public long count(String name) {
    return typed(name, get(name), Long.class, "a whole number");
  }

  public double number(String name) {
    return typed(name, get(name), Number.class, "a number").doubleValue();
  }

  public double numberOrNaN(String name) {
    return has(name) ? number(name) : Double.NaN;
  }

  public JsonObject object(String name) {
    return typed(name, get(name), JsonObject.class, "an object");
  }

  /** The items of a list; none if the field is absent. */
  public <T> List<T> list(String name, Class<T> type) {
    List<T> items = new ArrayList<>();
    if (has(name)) {
      for (Object item : typed(name, get(name), List.class, "a list")) {
        items.add(typed(name, item, type, "a list of the right kind"));
      }
    }
    return items;
  }

  /** The refusal of the file that this object came from. */
  public BadInputException damaged(String cause) {
    return BadInputException.in(source, "the file is damaged: " + cause);
  }

  private <T> T typed(String name, @Nullable Object value, Class<T> type, String kind) {
    if (value == null || !type.isInstance(value)) {
      throw damaged("the field \"" + name + "\" is " + (value == null ? "missing" : "not " + kind));
    }
    return type.cast(value);
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Integer whole) {
      return whole.longValue();
    }
    if (value instanceof Double number && !Double.isFinite(number)) {
      return null;
    }
    if (value instanceof List<?> list) {
      List<@Nullable Object> items = new ArrayList<>();
      for (Object item : list) {
        items.add(plain(item));
      }
      return items;
    }
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JsonObject object && fields.equals(object.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return fields.toString();
  }
}
