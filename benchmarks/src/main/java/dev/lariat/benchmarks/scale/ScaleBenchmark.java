package dev.lariat.benchmarks.scale;

import dev.lariat.base.Heap;
import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import dev.lariat.cli.Main;
import dev.lariat.data.store.Store;
import dev.lariat.data.synthetic.LassoRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Generates a problem and fits it through the ordinary commands, each in a process of its own.
 * Prints a Markdown table, and fails if a fit misses its certificate or the known objective.
 */
public final class ScaleBenchmark {
  static final String MASTER = "local[2]";

  private static final Storage DISK = new LocalStorage();
  private static final double TOLERANCE = 1e-6;

  private final Path folder;
  private final double share;
  private final List<String> lines = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private ScaleBenchmark(Path folder, double share) {
    this.folder = folder;
    this.share = share;
  }

  public static void main(String[] arguments) throws IOException {
    String run = arguments.length > 0 ? arguments[0] : "";
    double share = arguments.length > 1 ? Double.parseDouble(arguments[1]) : 1;
    if (run.equals("model")) {
      CostCheck.run(share);
      return;
    }
    if (!List.of("billion", "stored", "growth", "partitions", "nonzeros", "hard").contains(run)) {
      System.err.println(
          "usage: benchmarks/scale billion|stored|growth|partitions|nonzeros|hard|model [SHARE]");
      System.exit(2);
    }
    Path folder = Path.of(System.getProperty("lariat.root", "."), "benchmarks/target/scale", run);
    DISK.delete(folder.toString());
    ScaleBenchmark benchmark = new ScaleBenchmark(Files.createDirectories(folder), share);
    try {
      switch (run) {
        case "billion" -> benchmark.billion();
        case "stored" -> benchmark.stored();
        case "growth" -> benchmark.growth();
        case "partitions" -> benchmark.partitions();
        case "hard" -> benchmark.hard();
        default -> benchmark.nonzeros();
      }
    } finally {
      benchmark.print();
      DISK.delete(folder.resolve("problem").toString());
    }
  }

  private void billion() {
    LassoRecipe recipe = recipe(1e7, 1e9, 20, 1e5);
    generate(recipe, "recipe");
    lasso("recipe", recipe, "8g", List.of());
  }

  /** A support of two million, among columns that all come close to entering. */
  private void hard() {
    LassoRecipe sizes = recipe(1e7, 1e8, 20, 2e6);
    LassoRecipe recipe =
        new LassoRecipe(
            sizes.rows(),
            sizes.columns(),
            sizes.columnEntries(),
            sizes.support(),
            sizes.seed(),
            0.999);
    generate(recipe, "recipe");
    lasso(
        "recipe, closeness 0.999, 8 partitions",
        recipe,
        "12g",
        List.of(),
        "--partitions=8",
        "--gather-limit=256m");
  }

  private void stored() {
    LassoRecipe recipe = recipe(1e6, 1e8, 10, 1e4);
    Child writer = generate(recipe, "packed");
    notes.add(
        String.format(
            Locale.ROOT,
            "The store takes %s and was written in %.0f s. The page cache may hold it.",
            Heap.size(Store.open(DISK, data()).bytes()),
            writer.seconds()));
    lasso("packed", recipe, "3g", List.of());
  }

  private void growth() {
    notes.add("| columns | live heap between rounds |\n|--:|--:|");
    for (double columns : new double[] {1e6, 1e7, 1e8}) {
      LassoRecipe recipe = recipe(1e6, columns, 20, 1e4);
      generate(recipe, "recipe");
      lasso("recipe", recipe, "1g", List.of());
      List<String> words = List.of(data(), Double.toString(recipe.lambda()));
      String bytes = Child.run(folder, "1g", List.of(), DriverProbe.class, words).output().strip();
      notes.add(
          String.format(
              Locale.ROOT, "| %,d | %s |", recipe.columns(), Heap.size(Long.parseLong(bytes))));
    }
  }

  /** Vectors are serialised as on a cluster, under Spark's default limit on results. */
  private void partitions() {
    LassoRecipe recipe = recipe(1e7, 1e6, 10, 1e4);
    generate(recipe, "recipe");
    lasso(
        "recipe, 256 partitions, `--gather-limit 0`",
        recipe,
        "4g",
        List.of("-Dspark.lariat.byReference=false", "-Dspark.driver.maxResultSize=1g"),
        "--partitions=256",
        "--gather-limit=0");
  }

  /** Ridge makes every coefficient non-zero. Its optimum is not known, but it is certified. */
  private void nonzeros() throws IOException {
    LassoRecipe recipe = recipe(1e5, 1e7, 2, 1e3);
    generate(recipe, "recipe");
    List<String> words =
        List.of("--lambda=0.01", "--l1-ratio=0", "--partitions=32", "--gather-limit=0");
    fit("recipe, ridge, 32 partitions", recipe, "3g", List.of(), words, Double.NaN);
    try (Stream<String> file = Files.lines(folder.resolve("model/coefficients.csv"))) {
      long written = file.count() - 1;
      require(written == recipe.columns(), "coefficients.csv has " + written + " coefficients");
      notes.add(String.format(Locale.ROOT, "coefficients.csv has %,d coefficients.", written));
    }
  }

  private LassoRecipe recipe(double rows, double columns, int entries, double support) {
    return new LassoRecipe(
        (int) Math.round(rows * share),
        Math.round(columns * share),
        entries,
        Math.round(support * share),
        1);
  }

  private String data() {
    return folder.resolve("problem/data").toString();
  }

  private Child generate(LassoRecipe recipe, String format) {
    List<String> words =
        List.of(
            "generate",
            "lasso",
            "--rows=" + recipe.rows(),
            "--columns=" + recipe.columns(),
            "--column-entries=" + recipe.columnEntries(),
            "--support=" + recipe.support(),
            "--closeness=" + recipe.closeness(),
            "--format=" + format,
            "--output=" + folder.resolve("problem"),
            "--overwrite");
    return Child.run(folder, "2g", List.of(), Main.class, words);
  }

  private void lasso(
      String name, LassoRecipe recipe, String heap, List<String> options, String... flags) {
    JsonObject optimum = Json.read(DISK, folder.resolve("problem/optimum.json").toString());
    List<String> words = new ArrayList<>(List.of(flags));
    words.add("--lambda=" + optimum.number("lambda"));
    fit(name, recipe, heap, options, words, optimum.number("objective"));
  }

  private void fit(
      String name,
      LassoRecipe recipe,
      String heap,
      List<String> options,
      List<String> flags,
      double known) {
    List<String> words = new ArrayList<>(List.of("fit", data(), "--no-intercept", "--overwrite"));
    words.addAll(List.of("--master=" + MASTER, "--output=" + folder.resolve("model")));
    words.addAll(flags);
    Child child = Child.run(folder, heap, options, Main.class, words);
    JsonObject model = Json.read(DISK, folder.resolve("model/model.json").toString());
    double excess = model.number("objective") / known - 1;
    lines.add(
        String.format(
            Locale.ROOT,
            "| %s | %,d | %,d × %d | %,d | %.1f | %.1f | %d | %d | %.1e | %s | %s | %s | %s |",
            name,
            recipe.rows(),
            recipe.columns(),
            recipe.columnEntries(),
            model.count("nonzeros"),
            child.seconds(),
            model.object("seconds").number("solve"),
            model.count("rounds"),
            model.count("scans"),
            model.number("relativeGap"),
            Double.isNaN(known) ? "not known" : String.format(Locale.ROOT, "%.1e", excess),
            heap,
            child.peakHeap() == 0 ? "no collection" : Heap.size(child.peakHeap()),
            child.peakResident() == 0 ? "not measured" : Heap.size(child.peakResident())));
    require(model.number("relativeGap") <= TOLERANCE, "the gap is above the tolerance");
    require(
        Double.isNaN(known)
            || (excess >= -1e-12 && excess <= model.number("relativeGap") * 1.001 + 1e-12),
        "the objective is further from the known one than the gap allows");
  }

  private void print() {
    System.out.println(
        "| input | rows | columns × entries | non-zeros | command, s | solve, s | rounds | scans"
            + " | relative gap | objective / known − 1 | heap limit | peak heap after a collection"
            + " | peak resident |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    lines.forEach(System.out::println);
    System.out.println();
    notes.forEach(System.out::println);
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalStateException(fault);
    }
  }
}
