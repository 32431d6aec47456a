package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;
import static java.util.Objects.requireNonNullElse;

import dev.lariat.base.Text;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.CsvSpelling;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.synthetic.CorrelatedRegression;
import dev.lariat.data.synthetic.Generator;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.data.synthetic.RecipeFile;
import dev.lariat.engine.Engine;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** {@code lariat generate}. */
@Command(
    name = "generate",
    description =
        "Make a lasso whose optimum is known. Writes the problem as DIR/data, and the solution,"
            + " which has no intercept, as DIR/optimum.json and DIR/optimum.csv.",
    footer = {
      "%nExamples:",
      "  lariat generate lasso --rows 1000 --columns 5000 --column-entries 10 --support 50 -o small",
      "  lariat generate lasso --rows 1e7 --columns 1e9 --column-entries 20 --support 1e5 \\",
      "      --format recipe --output billion"
    })
final class GenerateCommand extends Subcommand {
  @Parameters(
      paramLabel = "KIND",
      description =
          "lasso; or correlated, the dense regression of Saha and Tewari, as DIR/data alone.")
  String kind = "";

  @Option(
      names = "--rows",
      paramLabel = "M",
      required = true,
      converter = Count.class,
      description = "Rows. Counts may be written as 1e7.")
  long rows;

  @Option(
      names = "--columns",
      paramLabel = "N",
      required = true,
      converter = Count.class,
      description = "Columns. Their ids are 1 to N.")
  long columns;

  @Option(
      names = "--column-entries",
      paramLabel = "C",
      converter = Count.class,
      description = "For a lasso: the entries in each column.")
  @Nullable Long columnEntries;

  @Option(
      names = "--support",
      paramLabel = "S",
      converter = Count.class,
      description = "For a lasso: the non-zeros of the solution.")
  @Nullable Long support;

  @Option(
      names = "--closeness",
      paramLabel = "T",
      description =
          "How close the inactive columns come to being active: their gradient at the optimum"
              + " reaches T times lambda. Near 1 is hard (default: 0.9).")
  @Nullable Double closeness;

  @Option(
      names = "--correlation",
      paramLabel = "R",
      description = "For correlated: the correlation of any two columns (default: 0.3).")
  @Nullable Double correlation;

  @Option(
      names = "--signal-to-noise",
      paramLabel = "R",
      description = "For correlated: the ratio of signal to noise (default: 3).")
  @Nullable Double signalToNoise;

  @Option(names = "--seed", paramLabel = "N", description = "The problem's seed (default: 1).")
  long seed = 1;

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "libsvm (default), packed, or recipe: a small file from which each column is made when"
              + " it is needed. All three are the same problem.")
  String format = "libsvm";

  @Mixin OutputOptions output = new OutputOptions();
  @Mixin EngineOptions engines = new EngineOptions();

  /** A whole number, perhaps with an exponent. */
  static final class Count implements ITypeConverter<Long> {
    @Override
    public Long convert(String word) {
      try {
        return new BigDecimal(word).longValueExact();
      } catch (NumberFormatException | ArithmeticException other) {
        throw new TypeConversionException("'" + word + "' is not a whole number below 2^63");
      }
    }
  }

  @Override
  int run() {
    Format form =
        Format.of(Suggestions.choose("--format", format, List.of("libsvm", "packed", "recipe")));
    if (Suggestions.choose("KIND", kind, List.of("lasso", "correlated")).equals("lasso")) {
      lasso(form);
    } else {
      correlated(form);
    }
    return Status.DONE;
  }

  private void correlated(Format form) {
    require(
        columnEntries == null && support == null && closeness == null && form == Format.LIBSVM,
        "--column-entries, --support, --closeness and --format are for the kind lasso");
    require(
        Math.max(rows, columns) <= LassoRecipe.MOST_ROWS,
        "--rows and --columns must be at most " + LassoRecipe.MOST_ROWS);
    CorrelatedRegression problem =
        new CorrelatedRegression(
            RecipeFile.narrow(rows),
            RecipeFile.narrow(columns),
            requireNonNullElse(correlation, 0.3),
            requireNonNullElse(signalToNoise, 3.0),
            seed);
    try (Engine engine = engines.open(console(), output.path());
        OutputFolder folder = output.claim(engine)) {
      engines.warnIdleInWriting(console(), engine);
      Generator.write(problem, folder);
      describe(folder, rows * columns);
    }
  }

  private void lasso(Format form) {
    if (columnEntries == null || support == null) {
      throw new WrongCallException("a lasso needs --column-entries and --support");
    }
    require(
        correlation == null && signalToNoise == null,
        "--correlation and --signal-to-noise are for the kind correlated");
    LassoRecipe recipe =
        new LassoRecipe(
            RecipeFile.narrow(rows),
            columns,
            RecipeFile.narrow(columnEntries),
            support,
            seed,
            requireNonNullElse(closeness, LassoRecipe.DEFAULT_CLOSENESS));
    try (Engine engine = engines.open(console(), output.path());
        OutputFolder folder = output.claim(engine)) {
      engines.warnIdleInWriting(console(), engine);
      console().status("Writing " + Text.count(recipe.entries(), "entry") + " as " + form.word());
      double objective = Generator.write(engine, recipe, form, folder);
      console().eraseStatus();
      describe(folder, recipe.entries());
      String known =
          Text.number(objective, 12) + ", with " + Text.count(recipe.support(), "non-zero");
      String flags =
          "--no-intercept --lambda " + CsvSpelling.number(recipe.lambda()) + " --output model";
      console().result("The optimum is " + known + ". To find it:");
      console().result("  lariat fit " + folder.target() + "/data " + flags);
    }
  }

  private void describe(OutputFolder folder, long entries) {
    console()
        .result(
            "Wrote %s/data: %s, %s, %s."
                .formatted(
                    folder.target(),
                    Text.count(rows, "row"),
                    Text.count(columns, "column"),
                    Text.count(entries, "entry")));
  }
}
