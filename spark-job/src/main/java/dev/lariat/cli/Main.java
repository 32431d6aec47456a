package dev.lariat.cli;

import dev.lariat.app.files.ModelFile;
import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.read.text.Words;
import java.util.Arrays;
import java.util.List;

/** The entry point of {@code ./lariat} and of the jar for spark-submit. */
public final class Main {
  static final List<String> COMMANDS =
      List.of("fit", "predict", "path", "cv", "report", "pack", "generate", "bounds");

  private static final String OVERVIEW =
      """
      Lariat fits sparse linear models, on threads or on Spark, and proves how near the optimum they are.

      Usage: lariat COMMAND [options]

        fit        Fit a model at one lambda.
        predict    Score rows with a model.
        path       Fit models along a falling sequence of lambdas.
        cv         Choose lambda by cross-validation.
        report     Write a page with the verdict and the plots of a fit, a path or a cv.
        pack       Turn any input into a column store that loads without parsing.
        generate   Make a problem whose solution is known.
        bounds     Compute the published methods' bounds on iterations.

      Examples:
        lariat fit train.svm --loss logistic --lambda-ratio 0.01 --output model
        lariat predict test.svm --model model --output predictions.csv
        lariat cv houses.csv --label price --standardize --output model

      Exit status: 0 done, 1 fault, 2 wrong call, 3 bad input, 4 stopped short of the tolerance.
      "lariat COMMAND --help" lists a command's options; "lariat --version" prints the version.
      """;

  private Main() {}

  public static void main(String[] words) {
    Console console = Console.standard();
    boolean hosted = EngineOptions.findRunningSpark();
    int status =
        ClusterDriver.inClusterMode()
            ? ClusterDriver.run(() -> run(words, console), console)
            : run(words, console);
    // A cluster manager, or a platform whose process this is, takes the end of the JVM for a crash,
    // and learns of a failure only by an exception.
    if (hosted || "cluster".equals(System.getProperty("spark.submit.deployMode"))) {
      if (status != Status.DONE) {
        throw new IllegalStateException(
            "Lariat ended with status " + status + ": " + console.lastError());
      }
    } else if (status != Status.DONE || !EngineOptions.submitted()) {
      System.exit(status);
    }
  }

  /** Runs one command line and returns its exit status. */
  static int run(String[] words, Console console) {
    try {
      return dispatch(words, console);
    } catch (RuntimeException | Error failure) {
      return Status.report(failure, console);
    } finally {
      console.eraseStatus();
    }
  }

  private static int dispatch(String[] words, Console console) {
    if (words.length == 0) {
      OVERVIEW.lines().forEach(console::advise);
      return Status.WRONG_CALL;
    }
    if (List.of("--version", "-V", "version").contains(words[0])) {
      console.result("lariat " + ModelFile.lariatVersion());
      return Status.DONE;
    }
    if (List.of("--help", "-h", "help").contains(words[0])) {
      if (words.length > 1 && !words[1].equals("help")) {
        return dispatch(new String[] {words[1], "--help"}, console);
      }
      OVERVIEW.lines().forEach(console::result);
      return Status.DONE;
    }
    Subcommand command = command(words[0]);
    Parser parser = new Parser(words[0], command);
    if (!parser.parse(Arrays.copyOfRange(words, 1, words.length))) {
      console.out().print(parser.usage(console.colouredResults()));
      return Status.DONE;
    }
    return command.execute(console, List.of(words));
  }

  /** Only the command that is called is built, since reading its options takes reflection. */
  static Subcommand command(String name) {
    return switch (name) {
      case "fit" -> new FitCommand();
      case "predict" -> new PredictCommand();
      case "path" -> new PathCommand();
      case "cv" -> new CvCommand();
      case "report" -> new ReportCommand();
      case "pack" -> new PackCommand();
      case "generate" -> new GenerateCommand();
      case "bounds" -> new BoundsCommand();
      default ->
          throw new WrongCallException(
              ("there is no command " + Words.quote(name))
                  + Suggestions.didYouMean(name, COMMANDS)
                  + ("\nThe first word is one of " + String.join(", ", COMMANDS) + "."));
    };
  }
}
