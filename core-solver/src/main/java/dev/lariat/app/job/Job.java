package dev.lariat.app.job;

import static dev.lariat.app.job.Options.CHECKPOINT;
import static dev.lariat.app.job.Options.CHECKPOINT_SECONDS;
import static dev.lariat.app.job.Options.CHOOSE_BY;
import static dev.lariat.app.job.Options.CLASS_WEIGHTS;
import static dev.lariat.app.job.Options.CONCAVITY;
import static dev.lariat.app.job.Options.EVENT;
import static dev.lariat.app.job.Options.FACTORS;
import static dev.lariat.app.job.Options.FEATURE_NAMES;
import static dev.lariat.app.job.Options.FOLDS;
import static dev.lariat.app.job.Options.FOLD_BY;
import static dev.lariat.app.job.Options.GATHER_LIMIT;
import static dev.lariat.app.job.Options.GROUPS;
import static dev.lariat.app.job.Options.GROUP_CLASSES;
import static dev.lariat.app.job.Options.GROUP_RATIO;
import static dev.lariat.app.job.Options.INTERCEPT;
import static dev.lariat.app.job.Options.L1_RATIO;
import static dev.lariat.app.job.Options.LAMBDA;
import static dev.lariat.app.job.Options.LAMBDAS;
import static dev.lariat.app.job.Options.LAMBDA_LIST;
import static dev.lariat.app.job.Options.LAMBDA_RATIO;
import static dev.lariat.app.job.Options.LOWER;
import static dev.lariat.app.job.Options.MAX_ROUNDS;
import static dev.lariat.app.job.Options.MAX_SECONDS;
import static dev.lariat.app.job.Options.MIN_RATIO;
import static dev.lariat.app.job.Options.MULTICLASS;
import static dev.lariat.app.job.Options.PENALTY;
import static dev.lariat.app.job.Options.POSITIVE_LABEL;
import static dev.lariat.app.job.Options.RELAX;
import static dev.lariat.app.job.Options.ROUNDS_BY;
import static dev.lariat.app.job.Options.SEED;
import static dev.lariat.app.job.Options.STANDARDIZE;
import static dev.lariat.app.job.Options.STRATA;
import static dev.lariat.app.job.Options.TOLERANCE;
import static dev.lariat.app.job.Options.UPPER;
import static dev.lariat.app.job.Options.VALIDATION;
import static dev.lariat.app.job.Options.WARM_START;
import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.job.Options.Topic;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.load.Layout;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Losses;
import dev.lariat.objective.loss.Metric;
import dev.lariat.objective.penalty.Concavity;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.workingset.LayoutMethod;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to fit, and how, before any data is known. Immutable. Each value is checked when it is set,
 * and their combination by {@link #check}.
 *
 * @param given the values that the user set, by key
 * @param perFeature factors, bounds and groups that come from arrays, where no file is named
 */
public record Job(Command command, Map<String, Object> given, PenaltyShape perFeature) {
  public static final Job DEFAULT = new Job(Command.FIT, Map.of(), PenaltyShape.elasticNet(1));

  /** The kinds of job. */
  public enum Command {
    FIT,
    PATH,
    CV;

    /** The settings that it takes. */
    public List<Topic> topics() {
      return Arrays.stream(Topic.values())
          .filter(
              topic ->
                  switch (topic) {
                    case ONE_LAMBDA -> this == FIT;
                    case CHOICE -> this == CV;
                    case GRID -> this != FIT;
                    default -> true;
                  })
          .toList();
    }
  }

  public Job {
    given = Map.copyOf(given);
  }

  /** Sets a value, or with null takes it back. A switch that is off counts as not given. */
  public Job with(Setting<?> setting, @Nullable Object value) {
    Object read = value == null ? null : setting.read(value);
    Map<String, Object> changed = new HashMap<>(given);
    changed.compute(
        setting.key(),
        (key, old) -> setting.fallback() == null && Boolean.FALSE.equals(read) ? null : read);
    return new Job(command, changed, perFeature);
  }

  public Job with(PenaltyShape arrays) {
    return new Job(command, given, arrays);
  }

  /** Another command, with those of the settings that it takes. */
  public Job as(Command other) {
    Map<String, Object> kept = new HashMap<>(given);
    for (Topic topic : Topic.values()) {
      if (!other.topics().contains(topic)) {
        Options.of(topic).forEach(setting -> kept.remove(setting.key()));
      }
    }
    return new Job(other, kept, perFeature);
  }

  /** Whether the user set it. */
  public boolean has(Setting<?> setting) {
    return given.containsKey(setting.key());
  }

  /** The value that was given, or else the default, if there is one. */
  @SuppressWarnings("unchecked")
  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable((T) given.getOrDefault(setting.key(), setting.fallback()));
  }

  public <T> T get(Setting<T> setting) {
    return find(setting).orElseThrow();
  }

  public Family loss() {
    Map<String, Double> values = new HashMap<>();
    Options.lossParameters()
        .forEach(one -> find(one).ifPresent(value -> values.put(one.key(), value)));
    return Losses.named(get(Options.loss()), values);
  }

  /** Refuses settings that do not combine. It reads no file. */
  public Job check() {
    checkLambdas();
    for (Setting<?> setting : List.of(MULTICLASS, POSITIVE_LABEL, CLASS_WEIGHTS)) {
      require(
          !has(setting) || loss().classifies(),
          setting.flag() + " needs a loss for classes, such as --loss logistic");
    }
    checkFamily();
    exclude(POSITIVE_LABEL, MULTICLASS, "where each class is +1 in its turn");
    require(!has(CHECKPOINT_SECONDS) || has(CHECKPOINT), "--checkpoint-seconds needs --checkpoint");
    require(
        !has(WARM_START) || command == Command.FIT,
        "--warm-start is for fit: a path starts from the empty model, which is exact there");
    criterion(loss().metrics());
    MethodOptions.method(this, null).check(outline());
    require(
        roundsBy() != Layout.ROWS || suitsRows(),
        "--rounds-by rows needs --method auto, a lambda above 0, a smooth loss with one score per row,"
            + " and an elastic net without groups or --relax");
    return this;
  }

  /** Whether it solves at λ = 0. */
  public boolean unpenalised() {
    return find(LAMBDA).or(() -> find(LAMBDA_RATIO)).orElse(1.0) == 0
        || find(LAMBDA_LIST).orElse(List.of()).contains(0.0);
  }

  /** Whether the held-out loss decides where the grid ends. */
  public boolean openEnded() {
    return get(MIN_RATIO).equals(Options.AUTO);
  }

  /** The metric that chooses λ, among those that the model has; empty for the loss. */
  public Optional<Metric> criterion(List<Metric> metrics) {
    List<String> names =
        Stream.concat(Stream.of("loss"), metrics.stream().map(Metric::name)).toList();
    String name = Suggestions.choose(CHOOSE_BY.flag(), find(CHOOSE_BY).orElse("loss"), names);
    return metrics.stream().filter(metric -> metric.name().equals(name)).findFirst();
  }

  /** Whether the model has an intercept. That of a survival loss would change nothing. */
  public boolean intercept() {
    return get(INTERCEPT) && !loss().survival();
  }

  public double groupRatio() {
    return find(GROUP_RATIO).orElse(grouped() ? 1.0 : 0.0);
  }

  /** The penalty, with its files read. */
  public PenaltyShape penalty(SideFiles files) {
    PenaltyShape shape =
        perFeature
            .withL1Ratio(get(L1_RATIO))
            .withStandardize(get(STANDARDIZE))
            .withVariant(variant())
            .withFactors(find(FACTORS).map(files::factors).orElse(perFeature.factors()));
    if (has(LOWER) || has(UPPER)) {
      shape =
          shape.withBounds(
              find(LOWER).map(files::lower).orElse(perFeature.lower()),
              find(UPPER).map(files::upper).orElse(perFeature.upper()));
    }
    return shape.withGroups(
        find(GROUPS).map(files::groups).orElse(perFeature.groups()), groupRatio());
  }

  public Settings solverSettings(int threads) {
    return Settings.DEFAULT
        .withTolerance(get(TOLERANCE))
        .withMaxRounds(find(MAX_ROUNDS).orElse(Long.MAX_VALUE))
        .withMaxSeconds(find(MAX_SECONDS).orElse(Double.POSITIVE_INFINITY))
        .withSeed(get(SEED))
        .withGatherLimit(get(GATHER_LIMIT))
        .withThreads(threads)
        .withRoundsBy(roundsBy());
  }

  /**
   * How the job's data should be loaded. Only columns can tell that free features separate rows.
   */
  public Layout layout() {
    boolean separable = outline().freeFeatures() && !(loss() instanceof Loss it && it.quadratic());
    return suitsRows() && (!separable || has(ROUNDS_BY)) ? roundsBy() : Layout.COLUMNS;
  }

  private Layout roundsBy() {
    return find(ROUNDS_BY)
        .map(word -> word.equals("rows") ? Layout.ROWS : Layout.COLUMNS)
        .orElse(Layout.AUTO);
  }

  private boolean suitsRows() {
    return MethodOptions.method(this, null).gathers() && LayoutMethod.suitsRows(outline());
  }

  /** The words that name a column which is no feature, or else a file of one value a row. */
  public List<String> rowKeys() {
    return Stream.of(FOLD_BY, EVENT, STRATA).flatMap(setting -> find(setting).stream()).toList();
  }

  /** Every word that may be a path which the job reads or keeps, but for the warm start. */
  public List<String> paths() {
    Stream<String> own =
        Stream.of(FACTORS, GROUPS, LOWER, UPPER, FEATURE_NAMES, VALIDATION, CHECKPOINT)
            .flatMap(setting -> find(setting).stream());
    Stream<String> keys = rowKeys().stream().filter(word -> word.contains("/"));
    return Stream.concat(Stream.concat(own, keys), MethodOptions.files(this).stream()).toList();
  }

  /**
   * The settings of the given roles, with the defaults filled in, as {@code model.json} has them.
   */
  public JsonObject fields(Setting.Role... roles) {
    JsonObject fields = new JsonObject().put("command", command.name().toLowerCase(Locale.ROOT));
    for (Topic topic : command.topics()) {
      for (Setting<?> setting : topic == Topic.METHOD ? List.<Setting<?>>of() : Options.of(topic)) {
        boolean replaced =
            (has(LAMBDA_LIST) && List.of(LAMBDAS, MIN_RATIO).contains(setting))
                || (has(VALIDATION) && setting.equals(FOLDS));
        if (!replaced && List.of(roles).contains(setting.role())) {
          fields.putPresent(setting.key(), find(setting).orElse(null));
        }
      }
    }
    Concavity concavity = variant().concavity();
    return fields
        .putPresent(INTERCEPT.key(), loss().survival() ? false : null)
        .putPresent(CONCAVITY.key(), concavity == null ? null : concavity.gamma())
        .putAll(Losses.fields(loss()))
        .put(GROUP_RATIO.key(), groupRatio())
        .putAll(MethodOptions.fields(this));
  }

  /** Such as "logistic loss, elastic net". */
  public String describe() {
    String net = get(L1_RATIO) == 1 ? "lasso" : get(L1_RATIO) == 0 ? "ridge" : "elastic net";
    String withGroups = groupRatio() == 1 ? "group lasso" : net + " and group lasso";
    Concavity concavity = variant().concavity();
    String plain = groupRatio() == 0 ? net : withGroups;
    return (loss().name() + " loss, ")
        + (concavity == null ? plain : concavity.kind() + (get(L1_RATIO) < 1 ? " and ridge" : ""))
        + (has(GROUP_CLASSES) ? ", classes together" : "")
        + (has(RELAX) ? ", relaxed" : "");
  }

  private boolean grouped() {
    return has(GROUPS) || perFeature.hasGroups();
  }

  private Method.Outline outline() {
    return new Method.Outline(
        loss(),
        get(L1_RATIO),
        unpenalised(),
        intercept(),
        get(STANDARDIZE),
        has(FACTORS) || perFeature.factors().any(factor -> factor == 0),
        has(LOWER) || has(UPPER) || perFeature.hasBounds(),
        grouped(),
        groupRatio(),
        variant());
  }

  private Variant variant() {
    String name = find(PENALTY).orElse("l1");
    Concavity.Kind kind =
        name.equals("l1") ? null : Concavity.Kind.valueOf(name.toUpperCase(Locale.ROOT));
    require(kind != null || !has(CONCAVITY), "--concavity needs --penalty mcp or scad");
    return new Variant(
        kind == null ? null : new Concavity(kind, find(CONCAVITY).orElse(kind.usualGamma())),
        has(GROUP_CLASSES),
        has(RELAX));
  }

  private void checkFamily() {
    for (Setting<?> setting : List.of(EVENT, STRATA)) {
      require(!has(setting) || loss().survival(), setting.flag() + " needs --loss cox");
    }
    for (Setting<?> setting : List.of(MULTICLASS, POSITIVE_LABEL)) {
      require(
          !has(setting) || loss().labels() != Labels.CLASSES,
          setting.flag()
              + " does not go with --loss "
              + loss().name()
              + ", which fits all classes together");
    }
  }

  private void checkLambdas() {
    require(
        command != Command.FIT || has(LAMBDA) || has(LAMBDA_RATIO),
        "fit needs --lambda or --lambda-ratio\nTry --lambda-ratio 0.01, or let lariat cv choose.");
    require(!has(LAMBDA) || !has(LAMBDA_RATIO), "give --lambda or --lambda-ratio, not both");
    exclude(LAMBDAS, LAMBDA_LIST, "which is the whole grid");
    exclude(MIN_RATIO, LAMBDA_LIST, "which is the whole grid");
    exclude(FOLDS, VALIDATION, "which takes the place of folds");
    exclude(FOLD_BY, VALIDATION, "which takes the place of folds");
    require(
        !openEnded() || command == Command.CV,
        "--lambda-min-ratio auto follows the held-out loss, which only cv has");
    require(
        !openEnded() || get(LAMBDAS) >= 2, "--lambda-min-ratio auto needs at least --lambdas 2");
  }

  private void exclude(Setting<?> one, Setting<?> other, String reason) {
    require(
        !has(one) || !has(other), one.flag() + " does not go with " + other.flag() + ", " + reason);
  }
}
