package dev.lariat.objective.loss;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.Flags;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** Every loss by name. The flags, the model files and all front ends follow this list. */
public final class Losses {
  /** One line per loss, with the defaults of its parameters. */
  private static final List<Family> ALL =
      new CopyOnWriteArrayList<>(
          List.of(
              new SquaredLoss(),
              new LogisticLoss(),
              new SquaredHingeLoss(),
              new HingeLoss(),
              new SmoothedHingeLoss(1),
              new HuberLoss(1.35),
              new PoissonLoss(),
              new GammaLoss(),
              new TweedieLoss(1.5),
              new QuantileLoss(0.5),
              new MultinomialLoss(),
              new CoxLoss()));

  /** The field of a logistic model whose labels were shares, and no classes. */
  public static final String SHARES = "shares";

  private Losses() {}

  /** Adds a loss to this JVM's list, until the returned action is run. */
  public static Runnable register(Family loss) {
    require(!names().contains(loss.name()), "there is already a loss named " + loss.name());
    ALL.add(loss);
    return () -> ALL.remove(loss);
  }

  public static List<Family> all() {
    return List.copyOf(ALL);
  }

  public static List<String> names() {
    return ALL.stream().map(Family::name).toList();
  }

  /** The loss of that name. Parameters are given by key; those left out have their defaults. */
  public static Family named(String name, Map<String, Double> values) {
    require(names().contains(name), "--loss is one of " + String.join(", ", names()));
    Family loss = ALL.get(names().indexOf(name));
    for (String key : values.keySet()) {
      List<String> owners = ALL.stream().filter(it -> has(it, key)).map(Family::name).toList();
      require(!owners.isEmpty(), "no loss has a parameter named " + key);
      require(has(loss, key), Flags.of(key) + " needs --loss " + String.join(" or ", owners));
    }
    return loss.with(
        loss.parameters().stream()
            .mapToDouble(parameter -> values.getOrDefault(parameter.key(), parameter.value()))
            .toArray());
  }

  /** The name and the parameters, as the settings in {@code model.json} have them. */
  public static JsonObject fields(Family loss) {
    JsonObject fields = new JsonObject().put("loss", loss.name());
    loss.parameters().forEach(parameter -> fields.put(parameter.key(), parameter.value()));
    return fields;
  }

  /** The loss of a model file. */
  public static Family of(JsonObject model) {
    int known = names().indexOf(model.text("loss"));
    JsonObject settings = model.object("settings");
    if (known < 0) {
      throw model.damaged("its loss is not one that Lariat knows");
    }
    Family loss = ALL.get(known);
    if (loss instanceof LogisticLoss && model.has(SHARES) && model.flag(SHARES)) {
      return new ShareLoss();
    }
    try {
      return loss.with(
          loss.parameters().stream().mapToDouble(it -> settings.number(it.key())).toArray());
    } catch (WrongCallException outOfRange) {
      throw model.damaged(String.valueOf(outOfRange.getMessage()));
    }
  }

  private static boolean has(Family loss, String key) {
    return loss.parameters().stream().anyMatch(parameter -> parameter.key().equals(key));
  }
}
