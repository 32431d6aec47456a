package dev.lariat.cli;

import dev.lariat.app.files.LinearModel;
import dev.lariat.app.files.Scorer;
import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Has the tasks score an input. Only the rows' labels and scores come to the driver. */
final class Scoring {
  /** Splits are scored in waves, so that no job's results near Spark's limit on their size. */
  private static final int SPLITS_PER_CORE = 16;

  /**
   * The scored rows.
   *
   * @param scores for each model and row, a·x + b + offset
   * @param unseen how many entries are of features that the training data lacked
   */
  record Scored(
      RowLabels labels, double[][] scores, long unseen, String description, boolean table) {}

  private record Piece(RowLabels labels, double[][] products, long unseen)
      implements Serializable {}

  private Scoring() {}

  static Scored of(Engine engine, InputFlags input, int partitions, ModelSet set) {
    Scored products =
        input.holdsColumns(engine.storage())
            ? ofColumns(engine, input, partitions, set)
            : ofRows(engine, input, set);
    if (products.labels().rows() + products.labels().dropped().length == 0) {
      throw BadInputException.in(input.path(), "there are no rows of data");
    }
    double[] offsets = products.labels().offsets();
    for (int model = 0; model < set.models().size(); model++) {
      double[] scores = products.scores()[model];
      for (int row = 0; row < scores.length; row++) {
        scores[row] += set.models().get(model).intercept() + (offsets == null ? 0 : offsets[row]);
        if (!Double.isFinite(scores[row])) {
          throw BadInputException.in(input.path(), "the score of row " + (row + 1) + " overflows");
        }
      }
    }
    return products;
  }

  private static Scored ofRows(Engine engine, InputFlags input, ModelSet set) {
    List<Scorer> scorers = new ArrayList<>();
    long[] used = new long[0];
    for (int model = 0; model < set.models().size(); model++) {
      scorers.add(new Scorer(set.models().get(model).coefficients()));
      used = SortedIds.union(used, scorers.get(model).coefficients().ids());
    }
    InputOptions options = options(input, set, used);
    RowSource source = open(engine, input, options);
    SeenFeatures seen = SeenFeatures.of(set.fields());
    List<Piece> pieces = new ArrayList<>();
    int wave = SPLITS_PER_CORE * engine.cores();
    for (int first = 0; first < source.splits(); first += wave) {
      int count = Math.min(wave, source.splits() - first);
      pieces.addAll(engine.map("score rows", count, new RowTask(source, first, scorers, seen)));
    }
    Piece all = join(pieces, scorers.size());
    return new Scored(
        SideFiles.attach(engine.storage(), all.labels(), options),
        all.products(),
        all.unseen(),
        source.description(),
        !source.names().columns().isEmpty());
  }

  /** Explains a complaint about {@code --offsets} to a user who never typed that flag. */
  private static RowSource open(Engine engine, InputFlags input, InputOptions options) {
    try {
      return Input.open(engine, input.path(), options);
    } catch (BadInputException bad) {
      if (input.offsets == null && String.valueOf(bad.getMessage()).contains("--offsets ")) {
        throw new BadInputException(
            bad.getMessage()
                + "\nThe model was fitted with that column as its offsets. Add it, or name"
                + " another with --offsets.");
      }
      throw bad;
    }
  }

  /** The rule for missing values and the column of offsets are the fit's, unless they are given. */
  private static InputOptions options(InputFlags input, ModelSet set, long[] used) {
    List<Column> columns = TableColumns.of(set.fields());
    InputOptions.Builder builder = input.builder().model(columns, used);
    if (input.missing == null && set.fields().object("settings").has("missing")) {
      builder.missing(set.fields().object("settings").text("missing"));
    }
    for (Column column : columns) {
      if (input.offsets == null
          && column.kind() == Column.Kind.OFFSET
          && !column.name().isEmpty()) {
        builder.offsets(column.name());
      }
    }
    return builder.build();
  }

  private static Scored ofColumns(Engine engine, InputFlags input, int partitions, ModelSet set) {
    Dataset data = Loader.load(engine, input.path(), input.options(), partitions);
    try (Cleanup unused = new Cleanup(data::close)) {
      boolean named = !data.names().isEmpty();
      if (named) {
        requireColumns(input.path(), data.names(), set);
      }
      double[][] products = new double[set.models().size()][];
      long unseen = 0;
      for (int model = 0; model < products.length; model++) {
        // Ids say nothing where names are matched, and a pass over streamed columns is too dear.
        boolean counts = model == 0 && !named && data.resident();
        SeenFeatures seen = counts ? SeenFeatures.of(set.fields()) : SeenFeatures.ALL;
        Scorer scorer = new Scorer(set.matched(model, data.names(), named));
        try (Shared<Scorer> shared = data.partitions().share(scorer)) {
          Exchange<Reply.Scalar> exchange =
              data.partitions().run("score columns", new ColumnStep(shared, seen, counts));
          products[model] = exchange.sums().get(0);
          unseen += (long) exchange.total(Reply.Scalar::value);
        }
      }
      return new Scored(
          data.labels(), products, unseen, data.description(), !data.names().columns().isEmpty());
    }
  }

  /** A store may lack a level of a category, but not a column that the model uses. */
  private static void requireColumns(String path, FeatureNames names, ModelSet set) {
    List<Coefficients> used = set.models().stream().map(LinearModel::coefficients).toList();
    for (Column column : TableColumns.of(set.fields())) {
      long last = column.firstId() + Math.max(1, column.levels().size()) - 1;
      boolean needed =
          (column.kind() == Column.Kind.NUMBER || column.kind() == Column.Kind.CATEGORY)
              && LongStream.rangeClosed(column.firstId(), last)
                  .anyMatch(id -> used.stream().anyMatch(model -> model.get(id, 0) != 0));
      boolean found =
          names.columns().stream()
              .anyMatch(
                  other ->
                      other.kind() == column.kind()
                          && Words.key(other.name()).equals(Words.key(column.name())));
      if (needed && !found) {
        throw BadInputException.in(
            path,
            "the model needs the column "
                + Words.quote(column.name())
                + ", packed as it was in training");
      }
    }
  }

  private static Piece join(List<Piece> pieces, int models) {
    RowLabels labels = RowLabels.concat(pieces.stream().map(Piece::labels).toList());
    double[][] products = new double[models][labels.rows()];
    int row = 0;
    long unseen = 0;
    for (Piece piece : pieces) {
      for (int model = 0; model < models; model++) {
        System.arraycopy(piece.products()[model], 0, products[model], row, piece.labels().rows());
      }
      row += piece.labels().rows();
      unseen += piece.unseen();
    }
    return new Piece(labels, products, unseen);
  }

  private record RowTask(RowSource source, int first, List<Scorer> scorers, SeenFeatures seen)
      implements Engine.Task<Piece> {
    @Override
    public Piece run(int index) {
      List<Piece> pieces = new ArrayList<>();
      source.read(first + index, block -> pieces.add(score(block)));
      return join(pieces, scorers.size());
    }

    private Piece score(RowBlock block) {
      double[][] products = new double[scorers.size()][];
      for (int model = 0; model < products.length; model++) {
        products[model] =
            scorers.get(model).ofRows(block.rows(), block.starts(), block.ids(), block.values());
      }
      long unseen = 0;
      for (int entry = 0; entry < block.entries(); entry++) {
        unseen += block.values()[entry] == 0 || seen.covers(block.ids()[entry]) ? 0 : 1;
      }
      return new Piece(block.labels(), products, unseen);
    }
  }

  private record ColumnStep(Shared<Scorer> scorer, SeenFeatures seen, boolean counts)
      implements Step<Reply.Scalar> {
    @Override
    public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
      long[] unseen = {0};
      if (counts) {
        partition
            .columns()
            .forEach(
                block -> {
                  for (int j = 0; j < block.columns(); j++) {
                    unseen[0] += seen.covers(block.id(j)) ? 0 : block.size(j);
                  }
                });
      }
      double[] products = scorer.get().ofColumns(partition.rows(), partition.columns());
      return new Outcome<>(state, new Reply.Scalar((double) unseen[0]), RowVector.of(products));
    }
  }
}
