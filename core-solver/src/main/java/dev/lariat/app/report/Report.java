package dev.lariat.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.app.files.CvFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.app.files.SavedModel.Kind;
import dev.lariat.base.files.CoefficientsFile.Line;
import dev.lariat.base.files.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/**
 * The page for a fit, a path or a cross-validation. It has no script and asks for no other file.
 * Every part of it has a largest size, so it is small however large the model or long the trace.
 */
public final class Report {
  public static final String NAME = "report.html";

  private static final int COEFFICIENTS = 24;
  private static final int COEFFICIENTS_PER_CLASS = 8;
  private static final int MOST_CLASSES = 100;
  private static final int MOST_CLASSES_WITH_PATHS = 10;

  private static final String PAGE =
      """
      <!doctype html>
      <html lang=en>
      <meta charset=utf-8>
      <meta name=viewport content="width=device-width,initial-scale=1">
      <meta http-equiv=Content-Security-Policy content="default-src 'none'; style-src 'unsafe-inline'">
      <title>%1$s · Lariat</title>
      <style>
      %2$s</style>
      <main>
      <header class=%3$s>
      <h1>%1$s</h1>
      <p class=verdict>%4$s</p>
      <p class=lead>Lariat · %5$s</p>
      </header>
      %6$s</main>
      </html>
      """;

  private final SavedModel model;

  /** The classes' models, or the model itself. */
  private final List<SavedModel> members;

  private Report(SavedModel model) {
    this.model = model;
    this.members = model.kind() == Kind.ONE_VS_REST ? model.classModels() : List.of(model);
    if (members.isEmpty()) {
      throw model.fields().damaged("it names no class");
    }
  }

  public static String html(SavedModel model) {
    return new Report(model).page();
  }

  private String page() {
    Headline verdict = Headline.of(model, members);
    Progression progression = new Progression(model);
    Kind kind = members.get(0).kind();
    String solving = progression.convergence() + progression.time();
    String coefficients = model.kind() == Kind.ONE_VS_REST ? classes() : coefficients();
    String body =
        model.fields().has("crossValidation")
            ? crossValidation(kind) + coefficients + solving
            : Facts.tiles(model, kind, "") + solving + coefficients;
    return Html.fill(
        PAGE,
        verdict.headline(),
        styleSheet(),
        verdict.converged() ? "good" : "bad",
        verdict.detail(),
        Facts.subject(model, kind),
        body + Facts.settingsList(model));
  }

  /** How good the model is comes first, before how it was solved. */
  private String crossValidation(Kind kind) {
    JsonObject summary = model.fields().object("crossValidation");
    List<CvFile.Line> lines = CvFile.read(model.storage(), model.folder() + "/" + CvFile.NAME);
    String metric = Html.name(summary.text("metric").replace("rmse", "RMSE").replace("auc", "AUC"));
    boolean byLoss = !summary.has("chosenBy") || summary.text("chosenBy").equals("loss");
    String lead =
        Html.fill(
            "%s, in a band of one standard error. The %s is best at λ = %s,"
                + " and within one standard error of that up to λ = %s.",
            summary.count("folds") == 0
                ? "On the validation rows"
                : "Over " + summary.count("folds") + " folds",
            byLoss ? "loss" : metric,
            Figures.number(summary.number("bestLambda"), 3),
            Figures.number(summary.number("oneStandardErrorLambda"), 3));
    boolean openEnded = "auto".equals(Facts.settings(model).get("lambdaMinRatio"));
    if (!openEnded && lines.size() > 1 && lines.get(lines.size() - 1).best()) {
      lead += " The best λ is the smallest tried: --lambda-min-ratio auto may do better.";
    }
    String heldOut =
        lines.stream()
            .filter(line -> line.lambda() == model.solution().lambda())
            .findFirst()
            .map(
                line ->
                    Facts.heldOut(metric, line.metric(), line.metricError())
                        + Facts.heldOut("loss", line.loss(), line.lossError()))
            .orElse("");
    return Facts.tiles(model, kind, heldOut)
        + Html.section(
            "Cross-validation", lead + favoured(), PathCharts.crossValidation(lines, metric));
  }

  private String favoured() {
    if (model.kind() == Kind.ONE_VS_REST) {
      return " A positive coefficient favours the class under which it stands.";
    }
    return model.classes().size() != 2
        ? ""
        : Html.fill(
            " A positive coefficient favours the class <b><bdi>%s</bdi></b>, a negative one <b><bdi>%s</bdi></b>.",
            Html.name(model.classes().get(1)), Html.name(model.classes().get(0)));
  }

  private String coefficients() {
    SavedModel shown = shown(model);
    List<Line> largest = Largest.of(shown, COEFFICIENTS);
    String paths = "";
    if (!model.path().isEmpty()) {
      paths =
          Html.section(
              "Coefficient paths",
              "How the largest coefficients grow as the penalty weakens.",
              PathCharts.coefficients(model, largest));
    }
    String lead = summary(shown, largest) + favoured();
    return paths + Html.section("Largest coefficients", lead, Largest.bars(largest));
  }

  private String classes() {
    StringBuilder sections = new StringBuilder();
    for (int k = 0; k < Math.min(MOST_CLASSES, members.size()); k++) {
      SavedModel member = members.get(k);
      SavedModel shown = shown(member);
      List<Line> largest = Largest.of(shown, COEFFICIENTS_PER_CLASS);
      boolean paths = k < MOST_CLASSES_WITH_PATHS && !member.path().isEmpty();
      sections.append(
          Html.section(
              "Class <bdi>" + Html.name(model.classes().get(k)) + "</bdi>",
              (member.solution().converged() ? "" : "<b>Not converged.</b> ")
                  + summary(shown, largest),
              Largest.bars(largest) + (paths ? PathCharts.coefficients(member, largest) : "")));
    }
    if (members.size() > MOST_CLASSES) {
      sections.append(
          Html.fill(
              "<p class=lead>These are the first %d of %,d classes. For another, run the report on"
                  + " its folder under classes/.</p>\n",
              MOST_CLASSES, members.size()));
    }
    return sections.toString();
  }

  private static String summary(SavedModel shown, List<Line> largest) {
    long nonzeros = shown.solution().nonzeros();
    return Html.fill(
        "%s%s at λ = %s, in the input’s units.%s",
        largest.size() < nonzeros ? "The " + largest.size() + " largest of " : "",
        Figures.count(nonzeros, "non-zero"),
        Figures.number(shown.solution().lambda(), 3),
        Boolean.FALSE.equals(Facts.settings(shown).get("fitIntercept"))
            ? ""
            : " The intercept is " + Figures.number(shown.solution().intercept(), 4) + ".");
  }

  /** A path has no chosen model, so its last stands for it. */
  private static SavedModel shown(SavedModel model) {
    if (model.kind() != Kind.PATH) {
      return model;
    }
    if (model.path().isEmpty()) {
      throw model.fields().damaged("its path has no model");
    }
    return model.modelAt(model.path().size() - 1);
  }

  private static String styleSheet() {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
