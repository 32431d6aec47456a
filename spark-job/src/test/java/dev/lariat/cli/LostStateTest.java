package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.engine.StateLostException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every copy of a state is lost late in a path. The log's stream throws in the engine's place. */
class LostStateTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"0", "3600"})
  void aPathGoesOnFromItsCheckpointAndNotFromItsStart(String seconds) throws IOException {
    Shell shell = new Shell(folder);
    shell.run(
        "generate lasso --rows 200 --columns 600 --column-entries 10 --support 20 --output ~/made");
    String path = "path ~/made/data --lambdas 20 --gather-limit 0 --partitions 2 -v --output ~/";
    assertThat(shell.run(path + "calm").status()).isZero();

    Shell.Result lost =
        shell.runWhile(
            path + "lost --checkpoint ~/saved --checkpoint-seconds " + seconds,
            "lambda 19/20",
            () -> {
              throw new StateLostException("the executors are gone");
            });

    assertThat(lost.status()).as(lost.err()).isZero();
    assertThat(lost.err()).contains("the executors are gone", "Continuing from the checkpoint");
    assertThat(column("lost/trace.csv", "lambda").stream().filter(x -> !x.isNaN()).toList())
        .isSortedAccordingTo((earlier, later) -> Double.compare(later, earlier));
    List<Double> expected = column("calm/path.csv", "objective");
    assertThat(column("lost/path.csv", "objective"))
        .zipSatisfy(expected, (own, calm) -> assertThat(own).isCloseTo(calm, within(1e-6 * calm)));
  }

  private List<Double> column(String file, String name) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(file));
    int position = List.of(lines.get(0).split(",", -1)).indexOf(name);
    return lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1)[position])
        .map(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toList();
  }
}
