package dev.lariat.data.read;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Numbers;
import dev.lariat.data.read.text.Words;

/** Walks over a file {@code feature,name}, which may list millions, without keeping any of it. */
final class NamesFile {
  interface Visitor {
    /** Takes a feature, whose name is the cell {@code name}. */
    void visit(long id, Cells cells, int name);
  }

  private NamesFile() {}

  static void walk(Storage storage, String path, InputOptions options, Visitor visitor) {
    FeatureFile file = FeatureFile.open(storage, path, options.encoding(), "name", word -> false);
    int feature = file.feature();
    try (Cells cells = file.table().open()) {
      while (file.table().next(cells)) {
        long id = Numbers.parseIndex(cells.content(), cells.from(feature), cells.to(feature));
        id = id < 0 ? ListedFeatures.index(cells.text(feature)) : id;
        if (id < 0) {
          throw cells.fault("the feature " + Words.quote(cells.text(feature)) + " is not an index");
        }
        visitor.visit(id, cells, file.value());
      }
    }
  }
}
