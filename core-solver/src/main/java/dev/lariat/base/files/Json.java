package dev.lariat.base.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads and writes a {@link JsonObject}. */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final int MAX_DEPTH = 32;

  /** A table with the most columns and levels has half as many values in its model. */
  private static final int MAX_VALUES = 20_000_000;

  /** A value takes about half of this in its map or list, and more if it is a long text. */
  private static final int HEAP_PER_VALUE = 128;

  private static final long HEAP = Runtime.getRuntime().maxMemory();

  private Json() {}

  public static void write(Storage storage, String path, JsonObject object) {
    try (OutputStream out = storage.create(path)) {
      out.write(bytes(object));
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    }
  }

  public static JsonObject read(Storage storage, String path) {
    try (InputStream in = storage.open(path, 0)) {
      return parse(in, path);
    } catch (IOException failure) {
      throw Failures.reading(path, failure);
    }
  }

  public static byte[] bytes(JsonObject object) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      out.setPrettyPrinter(new Layout());
      write(out, object);
      out.writeRaw('\n');
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  public static JsonObject parse(InputStream bytes, String source) throws IOException {
    try (JsonParser in = FACTORY.createParser(bytes)) {
      if (in.nextToken() == JsonToken.START_OBJECT
          && value(in, source, 0, new long[1]) instanceof JsonObject object
          && in.nextToken() == null) {
        return object;
      }
      throw BadInputException.in(source, "the file is damaged: it is not one JSON object");
    } catch (StreamConstraintsException huge) {
      throw BadInputException.in(source, "the file is damaged: a name, text or number is too long");
    } catch (JsonProcessingException broken) {
      long line = broken.getLocation() == null ? 1 : broken.getLocation().getLineNr();
      throw BadInputException.at(source, line, "the file is damaged: it is not valid JSON");
    } catch (CharConversionException broken) {
      throw BadInputException.in(source, "the file is damaged: it is not text");
    }
  }

  private static @Nullable Object value(JsonParser in, String source, int depth, long[] values)
      throws IOException {
    if (depth > MAX_DEPTH) {
      throw BadInputException.in(source, "the file is damaged: its JSON is nested too deeply");
    }
    long most = Math.min(MAX_VALUES, HEAP / HEAP_PER_VALUE);
    if (++values[0] + in.currentLocation().getByteOffset() / HEAP_PER_VALUE > most) {
      throw BadInputException.in(
          source,
          String.format(
              Locale.ROOT,
              "the file is damaged or too large: its JSON has more than %,d values, the limit%s",
              most,
              most == MAX_VALUES ? "" : " in this heap"));
    }
    switch (in.currentToken()) {
      case START_OBJECT -> {
        JsonObject object = new JsonObject(source);
        for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
          in.nextToken();
          object.put(name, value(in, source, depth + 1, values));
        }
        return object;
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
          items.add(value(in, source, depth + 1, values));
        }
        return items;
      }
      case VALUE_STRING -> {
        return in.getText();
      }
      case VALUE_NUMBER_INT -> {
        return in.getLongValue();
      }
      case VALUE_NUMBER_FLOAT -> {
        return in.getDoubleValue();
      }
      case VALUE_TRUE, VALUE_FALSE -> {
        return in.getBooleanValue();
      }
      default -> {
        return null;
      }
    }
  }

  private static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof JsonObject object) {
      out.writeStartObject();
      for (String name : object.names()) {
        out.writeFieldName(name);
        write(out, object.get(name));
      }
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Double number) {
      out.writeNumber(CsvSpelling.number(number));
    } else if (value instanceof Long whole) {
      out.writeNumber(whole.longValue());
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else {
      out.writeString(value.toString());
    }
  }

  /** A field a line as {@code "name": value}, on every system, so that grep can read the file. */
  private static final class Layout extends DefaultPrettyPrinter {
    private static final long serialVersionUID = 1;

    Layout() {
      indentObjectsWith(new DefaultIndenter("  ", "\n"));
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator out) throws IOException {
      out.writeRaw(": ");
    }
  }
}
