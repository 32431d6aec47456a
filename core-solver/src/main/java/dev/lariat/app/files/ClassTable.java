package dev.lariat.app.files;

import dev.lariat.base.files.CoefficientsFile;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.storage.Storage;
import java.util.List;
import java.util.function.UnaryOperator;

/** The {@code coefficients.csv} of all classes, whose first column is the class. */
public final class ClassTable {
  private ClassTable() {}

  /**
   * Joins the files in the classes' folders, which must be written and closed.
   *
   * @param path gives the place of a file from its name in the model's folder
   */
  public static void write(
      Storage storage, UnaryOperator<String> path, List<String> classes, boolean named) {
    List<String> header =
        named
            ? List.of("class", "feature", "name", "coefficient")
            : List.of("class", "feature", "coefficient");
    try (CsvWriter out = new CsvWriter(storage, path.apply(CoefficientsFile.NAME), header)) {
      for (int k = 0; k < classes.size(); k++) {
        String name = classes.get(k);
        CoefficientsFile.read(
            storage,
            path.apply(SavedModel.folderOfClass(k) + "/" + CoefficientsFile.NAME),
            line -> {
              out.text(name).count(line.feature());
              if (named) {
                out.text(line.name());
              }
              out.number(line.value()).endLine();
            });
      }
    }
  }
}
