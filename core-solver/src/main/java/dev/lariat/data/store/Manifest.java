package dev.lariat.data.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** The file store.json: what a store holds, with the length and checksum of every other file. */
record Manifest(int rows, Seal labels, Seal names, List<Part> parts) {
  static final String FILE = "store.json";
  private static final int VERSION = 1;

  /** The length and the CRC-32C of a file that is read whole. */
  record Seal(long bytes, int checksum) {
    static Seal read(JsonObject json) {
      return new Seal(json.count("bytes"), (int) json.count("checksum"));
    }

    String json() {
      return "{\"bytes\": " + bytes + ", \"checksum\": " + checksum + "}";
    }
  }

  static String partName(int number) {
    return String.format(Locale.ROOT, "part-%05d.columns", number);
  }

  static Manifest read(Storage storage, String folder) {
    String file = folder + "/" + FILE;
    JsonObject json = Json.read(storage, file);
    Versions.require(json, "lariatStore", VERSION, file);
    List<Part> parts = new ArrayList<>();
    for (JsonObject part : json.list("parts", JsonObject.class)) {
      parts.add(
          new Part(
              folder + "/" + partName(parts.size()),
              part.count("bytes"),
              (int) part.count("frames"),
              (int) part.count("indexChecksum"),
              part.count("columns"),
              part.count("entries"),
              part.count("heapBytes"),
              part.count("digest")));
    }
    Manifest manifest =
        new Manifest(
            (int) json.count("rows"),
            Seal.read(json.object("labels")),
            Seal.read(json.object("names")),
            List.copyOf(parts));
    // The text follows from the fields and ends with their checksum, so this checks every byte.
    byte[] expected = manifest.bytes();
    try (InputStream in = storage.open(file, 0)) {
      if (!Arrays.equals(expected, in.readNBytes(expected.length + 1))) {
        throw StoreFailures.damaged(file, "its checksum does not match");
      }
    } catch (IOException failure) {
      throw StoreFailures.unreadable(file, failure);
    }
    return manifest;
  }

  long columns() {
    return parts.stream().mapToLong(Part::columns).sum();
  }

  long entries() {
    return parts.stream().mapToLong(Part::entries).sum();
  }

  byte[] bytes() {
    StringJoiner lines = new StringJoiner(",\n");
    for (Part part : parts) {
      lines.add(
          ("    {\"bytes\": %s, \"frames\": %s, \"indexChecksum\": %s, \"columns\": %s,"
                  + " \"entries\": %s, \"heapBytes\": %s, \"digest\": %s}")
              .formatted(
                  part.bytes(),
                  part.frames(),
                  part.indexChecksum(),
                  part.columns(),
                  part.entries(),
                  part.heapBytes(),
                  part.digest()));
    }
    String body =
        """
        {
          "lariatStore": %s,
          "rows": %s,
          "columns": %s,
          "entries": %s,
          "labels": %s,
          "names": %s,
          "parts": [
        %s
          ],
        """
            .formatted(VERSION, rows, columns(), entries(), labels.json(), names.json(), lines);
    return sealed(body).getBytes(ISO_8859_1);
  }

  /** Ends the text with the checksum of all before it. */
  private static String sealed(String body) {
    byte[] bytes = body.getBytes(ISO_8859_1);
    return body + "  \"checksum\": " + Digest.checksum(bytes, 0, bytes.length) + "\n}\n";
  }
}
