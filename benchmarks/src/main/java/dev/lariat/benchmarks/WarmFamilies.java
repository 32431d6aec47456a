package dev.lariat.benchmarks;

import dev.lariat.Data;
import dev.lariat.Fit;
import dev.lariat.FitPath;
import dev.lariat.Lariat;
import dev.lariat.Loss;
import dev.lariat.Penalty;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * Lariat's warm entry in the race on the multinomial, Cox and Tweedie losses. The arguments are
 * FOLDER LOSS LAMBDA REPEATS KEY=VALUE..., and a path is fitted if a key is "lambdas". It prints
 * each run's {@code model.json} on one line.
 */
public final class WarmFamilies {
  private WarmFamilies() {}

  public static void main(String[] words) throws IOException {
    Data data = Data.read(words[0] + "/rows.svm");
    if (words[1].equals("cox")) {
      Path events = Path.of(words[0], "events.txt");
      data =
          data.events(Files.readAllLines(events).stream().mapToDouble(Double::valueOf).toArray());
    }
    Lariat solver =
        Lariat.of(Loss.named(words[1], Map.of()), Penalty.lasso(Double.parseDouble(words[2])));
    boolean path = false;
    for (int k = 4; k < words.length; k++) {
      String[] setting = words[k].split("=", 2);
      solver = solver.set(setting[0], setting[1]);
      path |= setting[0].equals("lambdas");
    }
    for (int run = 0; run < Integer.parseInt(words[3]); run++) {
      System.out.println(
          (path ? last(solver.path(data)) : solver.fit(data)).json().replace('\n', ' '));
    }
  }

  private static Fit last(FitPath path) {
    return path.fit(path.lambdas().length - 1);
  }
}
