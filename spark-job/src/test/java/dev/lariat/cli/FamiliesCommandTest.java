package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class FamiliesCommandTest {
  private static final Path STORED = Path.of("src/test/resources/dev/lariat/cli");
  private static final String COX = " --loss cox --label time --event status --strata site";

  /** At x = 0 the classes' shares are 2:1:1, and at x = 1 they are 1:1:3. */
  private static final String SHARES = "x,y\n0,a\n0,a\n0,b\n0,c\n1,a\n1,b\n1,c\n1,c\n1,c\n";

  @TempDir Path root;
  private Shell shell;

  @BeforeEach
  void writeData() {
    shell = new Shell(root);
    shell.writeRandom("data", 1, score -> score < -1 ? "1" : score < 1 ? "2" : "3");
    shell.write("shares.csv", SHARES);
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder table = new StringBuilder("time,status,site,dose,noise\n");
    for (int row = 0; row < 90; row++) {
      double dose = random.nextGaussian();
      double time = Math.ceil(30 * random.nextExponential() * Math.exp(-dose));
      table.append(time + "," + (row % 4 == 0 ? 0 : 1) + "," + (row % 3 == 0 ? "north" : "south"));
      table.append("," + dose + "," + random.nextGaussian() + "\n");
    }
    shell.write("trial.csv", table.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "~/data --loss multinomial",
        "~/data --loss multinomial --group-classes --relax --l1-ratio 0.8",
        "~/trial.csv" + COX,
        "~/data --loss gamma",
        "~/data --loss tweedie --tweedie-power 1.2",
        "~/data --loss quantile --quantile 0.7",
        "~/data --penalty mcp --concavity 30",
        "~/data --relax"
      })
  void everyModelTakesCheckpointsWarmStartsCvPredictAndTheReport(String problem) {
    String path = "path " + problem + " --lambdas 4 --lambda-min-ratio 0.1 --partitions 2";
    String saving = " --checkpoint ~/state --overwrite -o ~/m";
    shell.succeed(path.replace("path ", "cv ") + " --folds 3 -o ~/cv");
    shell.succeed(path + " -o ~/cold");
    double[] rounds = shell.numbers("cold/path.csv", "rounds");
    shell.expect(4, path + saving + " --max-rounds " + (long) (rounds[2] + 1));
    assertThat(shell.succeed(path + saving).err()).contains("Continuing from the checkpoint");
    for (String folder : List.of("m", "cv")) {
      assertThat(shell.numbers(folder + "/path.csv", "objective"))
          .containsExactly(shell.numbers("cold/path.csv", "objective"), within(1e-5));
    }
    double lambda = shell.fields("cv").number("lambda");
    assertThat(
            shell
                .succeed("fit " + problem + " --lambda " + lambda + " --warm-start ~/cv -o ~/warm")
                .err())
        .contains("Starting from");
    assertThat(shell.fields("warm").number("objective"))
        .isCloseTo(shell.fields("cv").number("objective"), within(1e-5));
    String input = problem.substring(0, problem.indexOf(' '));
    assertThat(shell.succeed("predict " + input + " --model ~/cv -o ~/p.csv").out())
        .contains("with a label");
    shell.succeed("report ~/cv");
    assertThat(String.join("", shell.lines("cv/report.html"))).contains("<h1>Converged");
  }

  @Test
  void aMultinomialModelOfTheFirstVersionPredictsTheObservedShares() throws IOException {
    shell.succeed(
        "fit ~/shares.csv --label y --loss multinomial --lambda 0 --tolerance 1e-9 -o ~/m");
    assertThat(shell.lines("m/coefficients.csv").get(0))
        .isEqualTo("class,feature,name,coefficient");
    for (String model : List.of("~/m", STORED.resolve("multinomial-1").toString())) {
      shell.succeed("predict ~/shares.csv --model " + model + " -o ~/p.csv");
      assertThat(shell.numbers("p.csv", "probability c"))
          .containsExactly(new double[] {.25, .25, .25, .25, .6, .6, .6, .6, .6}, within(1e-8));
    }
    assertThat(shell.expect(3, "predict ~/shares.csv --model ~/m/classes/1 -o ~/p.csv").err())
        .contains("one class's part");
    String fields = Files.readString(root.resolve("m/model.json"));
    shell.write(
        "m/model.json", fields.replace("\"multinomialVersion\": 1", "\"multinomialVersion\": 2"));
    assertThat(shell.expect(3, "predict ~/shares.csv --model ~/m -o ~/p.csv").err())
        .contains("newer");
  }

  @Test
  void aMultinomialCheckpointOfTheFirstVersionIsContinued() throws IOException {
    String name = "state-000000000001.checkpoint";
    Files.copy(
        STORED.resolve("multinomial-1.checkpoint"),
        Files.createDirectory(root.resolve("state")).resolve(name));
    String fit = "fit ~/shares.csv --label y --loss multinomial --lambda 0.01";
    shell.succeed(fit + " -o ~/cold");
    assertThat(shell.succeed(fit + " --checkpoint ~/state -o ~/m").err()).contains("Continuing");
    assertThat(shell.numbers("m/trace.csv", "nonzeros")[1]).isPositive();
    assertThat(shell.fields("m").number("objective"))
        .isCloseTo(shell.fields("cold").number("objective"), within(2e-6));
  }

  @Test
  void eventsAndStrataFromFilesEqualThoseFromColumnsAndAreNoFeatures() {
    shell.write("events", String.join("\n", shell.column("trial.csv", "status")));
    shell.write("sites", String.join("\n", shell.column("trial.csv", "site")));
    shell.succeed("fit ~/trial.csv --lambda 0.001 -o ~/columns" + COX);
    shell.succeed(
        "fit ~/trial.csv --lambda 0.001 -o ~/files --loss cox --label time --event ~/events --strata ~/sites --ignore status,site");
    assertThat(shell.coefficients("files"))
        .isEqualTo(shell.coefficients("columns"))
        .containsOnlyKeys("dose", "noise");
    String measured = shell.succeed("predict ~/trial.csv --model ~/columns -o ~/p.csv").out();
    assertThat(measured).contains("concordance");
    assertThat(shell.succeed("predict ~/trial.csv --model ~/files -o ~/p.csv").err())
        .contains("no metrics");
    assertThat(
            shell
                .succeed(
                    "predict ~/trial.csv --model ~/files -o ~/p.csv --event status --strata ~/sites")
                .out())
        .isEqualTo(measured);
    shell.succeed(
        "cv ~/trial.csv --validation ~/trial.csv --lambda-list 0.001 --choose-by concordance -o ~/v"
            + COX);
    assertThat(measured).contains(shell.column("v/cv.csv", "metric").get(0).substring(0, 6));
  }

  @Test
  void aConcaveFitClaimsAStationaryPointAndNoGap() {
    assertThat(shell.succeed("fit ~/data --penalty scad --lambda 0.05 -o ~/m").out())
        .contains("stationary point");
    assertThat(shell.fields("m").has("gap")).isFalse();
    assertThat(shell.fields("m").number("stationarity")).isBetween(0.0, 1e-6);
    assertThat(shell.column("m/trace.csv", "gap")).containsOnly("");
  }

  @Test
  void badLabelsAndEventsAreRefusedWithTheirLine() {
    shell.write("in.csv", "y,e,x\n2,1,1\n0,1,2\n3,2,3\n");
    String fit = "fit ~/in.csv --label y --lambda 0.1 -o ~/m --loss ";
    assertThat(shell.expect(3, fit + "gamma").err()).contains("in.csv", "line 3");
    assertThat(shell.expect(3, fit + "cox --event e").err())
        .contains("in.csv", "line 4", "--event");
  }

  @ParameterizedTest
  @CsvSource({
    "--group-classes, --loss multinomial",
    "--event status, --loss cox",
    "--concavity 3, --penalty mcp",
    "--penalty scad --concavity 2, above 2",
    "--penalty mcp --loss quantile, gradient",
    "--penalty mcp --l1-ratio 0, --l1-ratio",
    "--relax --method ucdc, --method auto",
    "--loss cox --method ccm, --method auto",
    "--loss multinomial --multiclass ovr, all classes together",
    "--loss tweedie --tweedie-power 2, gamma",
    "--loss quantile --quantile 1, between 0 and 1"
  })
  void whatDoesNotCombineIsRefusedBeforeAnyDataIsRead(String options, String hint) {
    assertThat(shell.expect(2, "fit ~/absent --lambda 0.1 -o ~/m " + options).err()).contains(hint);
  }
}
