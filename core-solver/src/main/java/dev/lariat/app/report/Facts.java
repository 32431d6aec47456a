package dev.lariat.app.report;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.files.SavedModel;
import dev.lariat.base.files.JsonObject;
import dev.lariat.solve.common.Solution;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the model file says of the run, in words and small tables. */
final class Facts {
  private Facts() {}

  static JsonObject settings(SavedModel model) {
    return model.fields().has("settings") ? model.fields().object("settings") : new JsonObject();
  }

  /** One line that says what was run on what. */
  static String subject(SavedModel model, SavedModel.Kind kind) {
    String job =
        switch (kind) {
          case PATH -> "Path";
          case CV -> "Cross-validation";
          case FIT, ONE_VS_REST -> "Fit";
        };
    String subject = job + " · " + Html.name(model.fields().text("loss")) + " loss";
    if (model.kind() == SavedModel.Kind.ONE_VS_REST) {
      subject += " · " + model.classes().size() + " classes";
      subject += ModelFile.isJoint(model.fields()) ? "" : ", one against the rest";
    }
    if (settings(model).get("input") instanceof String input) {
      String trimmed = input.replaceAll("/+$", "");
      subject += " · <bdi>" + Html.name(trimmed.substring(trimmed.lastIndexOf('/') + 1)) + "</bdi>";
    }
    return subject;
  }

  /** The tile of a held-out measure at the chosen λ. */
  static String heldOut(String measure, double value, double error) {
    String spread = Double.isNaN(error) ? "" : " <small>± " + Figures.number(error, 2) + "</small>";
    return pair("held-out " + measure, Figures.number(value, 4) + spread);
  }

  /** {@code first} holds the tiles that stand before the usual ones. */
  static String tiles(SavedModel model, SavedModel.Kind kind, String first) {
    Solution solution = model.solution();
    JsonObject fields = model.fields();
    String which =
        kind == SavedModel.Kind.PATH ? "last " : kind == SavedModel.Kind.CV ? "chosen " : "";
    StringBuilder tiles = new StringBuilder("<dl class=tiles>" + first);
    tiles.append(pair(which + "λ", Figures.number(solution.lambda(), 3)));
    tiles.append(pair("non-zeros", Figures.count(solution.nonzeros())));
    for (String size : List.of("rows", "columns")) {
      if (fields.has(size)) {
        tiles.append(pair(size, Figures.count(fields.count(size))));
      }
    }
    tiles.append(pair("rounds", Figures.count(solution.rounds())));
    if (fields.has("seconds")) {
      tiles.append(pair("in all", Figures.seconds(fields.object("seconds").number("total"))));
    }
    return tiles.append("</dl>\n").toString();
  }

  static String settingsList(SavedModel model) {
    JsonObject settings = settings(model);
    String pairs =
        settings.names().stream()
            .filter(settings::has)
            .map(name -> pair(Html.name(name), Html.name(spell(settings.get(name)))))
            .collect(Collectors.joining());
    return pairs.isEmpty()
        ? ""
        : "<details><summary>Settings</summary><dl class=settings>" + pairs + "</dl></details>\n";
  }

  private static String spell(@Nullable Object value) {
    return value instanceof Double number ? Figures.number(number, 12) : String.valueOf(value);
  }

  private static String pair(String name, String value) {
    return "<div><dt>" + name + "<dd>" + value + "</div>";
  }
}
