package dev.lariat.cli;

import dev.lariat.app.CrossValidation;
import dev.lariat.app.CrossValidation.Fold;
import dev.lariat.app.files.Checkpoints;
import dev.lariat.base.files.JsonObject;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Shows the folds' progress. With a checkpoint, each fold is a stage that is done once. */
final class FoldWatcher implements CrossValidation.Observer {
  private final Session session;
  private final int folds;
  private final int points;

  FoldWatcher(Session session, int folds, int points) {
    this.session = session;
    this.folds = folds;
    this.points = points;
  }

  @Override
  public Monitor begin(int fold, int model) {
    return session.watcher().nextFitter().enter(title(fold, model, 0), null);
  }

  @Override
  public void solved(int fold, int model, int point, Solution solution) {
    session.watcher().solved(solution);
    session.watcher().enter(title(fold, model, Math.min(point + 1, points - 1)), null);
  }

  @Override
  public Optional<Fold> recall(int fold) {
    Optional<Fold> done =
        session
            .recall(stage(fold))
            .map(Checkpoints.Saved::scalars)
            .map(
                both ->
                    new Fold(
                        Arrays.copyOf(both, both.length / 2),
                        Arrays.copyOfRange(both, both.length / 2, both.length),
                        List.of()));
    if (done.isPresent()) {
      session.watcher().note("Taking fold " + (fold + 1) + " from the checkpoint");
    }
    return done;
  }

  /** A fold with a fit that missed the tolerance is fitted again, perhaps with a higher limit. */
  @Override
  public void finished(int fold, Fold result) {
    if (result.misses().isEmpty() && result.losses().length == points) {
      double[] both = Arrays.copyOf(result.losses(), 2 * points);
      System.arraycopy(result.metrics(), 0, both, points, points);
      session.remember(stage(fold), new JsonObject(), both, nothing -> {});
    }
  }

  private static String stage(int fold) {
    return "fold-" + (fold + 1);
  }

  private String title(int fold, int model, int point) {
    return "fold " + (fold + 1) + "/" + folds + "  " + session.title(model, point, points);
  }
}
