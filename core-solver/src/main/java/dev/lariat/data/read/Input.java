package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.InputFiles;
import dev.lariat.data.read.text.Split;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.engine.Engine;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Opens a file, a folder or a glob. */
public final class Input {
  /** The file that marks a folder as a packed store. */
  public static final String STORE_MARK = "store.json";

  /** A reader that lives in another module, found by {@link ServiceLoader}. */
  public interface Plugin {
    Format format();

    RowSource open(Engine engine, String path, List<Storage.Entry> files, InputOptions options);
  }

  private record Probe(TextFile file, @Nullable Format format) implements Serializable {}

  private Input() {}

  /** The format, from the options or else from the first bytes of the first file that tells. */
  public static Format format(Storage storage, String path, InputOptions options) {
    if (options.format() != null) {
      return options.format();
    }
    if (isStore(storage, path)) {
      return Format.PACKED;
    }
    for (Storage.Entry entry : InputFiles.find(storage, path)) {
      Format found = probe(storage, entry, options).format();
      if (found != null) {
        return found;
      }
    }
    return settle(List.of(), options);
  }

  /** Opens rows of any format but packed stores and recipes, which hold columns. */
  public static RowSource open(Engine engine, String path, InputOptions options) {
    return open(engine, path, options, Split.BYTES);
  }

  static RowSource open(Engine engine, String path, InputOptions options, long splitBytes) {
    Storage storage = engine.storage();
    if (isStore(storage, path)) {
      throw BadInputException.in(path, "this is a packed store, which holds columns and not rows");
    }
    List<Storage.Entry> entries = InputFiles.find(storage, path);
    List<Probe> probes =
        entries.size() == 1
            ? List.of(probe(storage, entries.get(0), options))
            : Tasks.map(
                engine, "open files", entries.size(), k -> probe(storage, entries.get(k), options));
    Format format = settle(probes, options);
    List<TextFile> files = new ArrayList<>();
    for (Probe probe : probes) {
      files.add(probe.file());
    }
    if (format == Format.LIBSVM || format == Format.MATRIX_MARKET) {
      requireNoTableOptions(storage, path, format, options);
    }
    return switch (format) {
      case LIBSVM -> {
        RowLimit.requireOfArchives(engine, files, true);
        yield LibsvmSource.open(storage, files, options, splitBytes);
      }
      case CSV -> TableOpener.open(engine, path, files, options, splitBytes);
      case MATRIX_MARKET -> MarketSource.open(storage, files, options, splitBytes);
      case PARQUET -> plugin(format, path).open(engine, path, entries, options);
      case PACKED, RECIPE ->
          throw BadInputException.in(
              path, "the format " + format.word() + " holds columns and not rows");
    };
  }

  /** Whether there is a file or a folder at the path. */
  static boolean exists(Storage storage, String path) {
    try {
      return storage.status(path).isPresent();
    } catch (IllegalArgumentException noPath) {
      return false;
    } catch (IOException failure) {
      throw InputFiles.unreadable(path, failure);
    }
  }

  private static boolean isStore(Storage storage, String path) {
    try {
      return exists(storage, path)
          && storage.status(path).orElseThrow().folder()
          && exists(storage, path + "/" + STORE_MARK);
    } catch (IOException failure) {
      throw InputFiles.unreadable(path, failure);
    }
  }

  private static Probe probe(Storage storage, Storage.Entry entry, InputOptions options) {
    TextFile file = TextFile.probe(storage, entry, options.encoding());
    return new Probe(file, FormatFinder.of(storage, file, expectsTable(options)));
  }

  private static Format settle(List<Probe> probes, InputOptions options) {
    Format format = options.format();
    String witness = "--format says";
    for (Probe probe : probes) {
      Format found = probe.format();
      if (format == null) {
        format = found;
        witness = probe.file().name() + " is";
      } else if (found != null
          && found != format
          && !(options.format() != null && isLoose(found, format))) {
        throw BadInputException.in(
            probe.file().name(),
            "the file reads as %s, but %s %s".formatted(found.word(), witness, format.word()));
      }
    }
    return format != null ? format : expectsTable(options) ? Format.CSV : Format.LIBSVM;
  }

  private static boolean expectsTable(InputOptions options) {
    InputOptions.Model model = options.model();
    return options.label() != null || (model != null && !model.columns().isEmpty());
  }

  /** These two have no mark, so the user's word overrules the guess. */
  private static boolean isLoose(Format found, Format stated) {
    return (found == Format.CSV || found == Format.LIBSVM)
        && (stated == Format.CSV || stated == Format.LIBSVM);
  }

  private static void requireNoTableOptions(
      Storage storage, String path, Format format, InputOptions options) {
    String flag = options.label() != null && format == Format.LIBSVM ? "--label" : null;
    flag = options.ignore().isEmpty() ? flag : "--ignore";
    flag = options.categorical().isEmpty() ? flag : "--categorical";
    flag = options.keep().isEmpty() ? flag : "--keep";
    if (flag != null) {
      throw new WrongCallException(
          "%s is for tables, but %s reads as %s (--format overrules that)"
              .formatted(flag, path, format.word()));
    }
    for (String file : new String[] {options.weights(), options.offsets()}) {
      if (file != null) {
        InputFiles.find(storage, file);
      }
    }
  }

  private static Plugin plugin(Format format, String path) {
    for (Plugin plugin : ServiceLoader.load(Plugin.class, Input.class.getClassLoader())) {
      if (plugin.format() == format) {
        return plugin;
      }
    }
    throw BadInputException.in(path, "this is Parquet, which needs the spark-job module");
  }
}
