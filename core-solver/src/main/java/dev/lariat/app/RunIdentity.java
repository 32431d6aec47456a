package dev.lariat.app;

import dev.lariat.base.Seeds;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.load.Dataset;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Bounds;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What must be the same for a run to continue from a checkpoint. Files count by their content, not
 * their paths. The tolerance, the limits and the engine may change, since the optimum does not.
 */
final class RunIdentity {
  private RunIdentity() {}

  static JsonObject of(JsonObject options, Dataset data, LoadedJob job) {
    JsonObject identity = new JsonObject();
    for (String name : options.names()) {
      identity.put("the setting " + name, options.get(name));
    }
    PenaltyShape penalty = job.problem().penalty();
    Targets targets = job.problem().rows().sample();
    return identity
        .put("the number of rows", data.rows())
        .put("the number of entries", data.entries())
        .put("the checksum of the data", data.fingerprint())
        .putPresent("the checksum of the events", hex(targets.events()))
        .putPresent("the checksum of the strata", hex(targets.strata()))
        .put("the order of the classes", job.classes())
        .put("the checksum of the penalty factors", hex(hash(penalty.factors())))
        .put("the checksum of the lower bounds", hex(penalty, Bounds::lower))
        .put("the checksum of the upper bounds", hex(penalty, Bounds::upper))
        .put("the checksum of the groups", hex(hash(penalty.groups())));
  }

  private static long hash(FeatureValues values) {
    long hash = Seeds.mix(Double.doubleToLongBits(values.others()));
    for (int k = 0; k < values.listed().size(); k++) {
      hash = Seeds.mix(hash + values.listed().ids()[k]);
      hash = Seeds.mix(hash + Double.doubleToLongBits(values.listed().values()[k]));
    }
    return hash;
  }

  private static long hash(FeatureGroups groups) {
    long hash = 0;
    for (long id : groups.ids()) {
      hash = Seeds.mix(Seeds.mix(hash + id) + groups.groupOf(id));
    }
    return hash;
  }

  private static String hex(PenaltyShape penalty, Function<Bounds, FeatureValues> side) {
    return hex(
        penalty.bounds().stream()
            .map(side)
            .mapToLong(RunIdentity::hash)
            .reduce((sum, next) -> Seeds.mix(sum) + next)
            .orElseThrow());
  }

  private static String hex(long hash) {
    return HexFormat.of().toHexDigits(hash);
  }

  private static @Nullable String hex(double @Nullable [] values) {
    return values == null
        ? null
        : hex(
            Arrays.stream(values)
                .mapToLong(Double::doubleToLongBits)
                .reduce(0, (hash, bits) -> Seeds.mix(hash + bits + 1)));
  }
}
