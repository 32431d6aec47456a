package dev.lariat.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.ColumnBlock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreadEngineTest {
  private final Engine engine = new ThreadEngine(3);

  @Test
  void piecesArriveBySourceAndThenInTheOrderOfMaking() {
    Spread<String> joined;
    try (Spread<Integer> sources = engine.spread("sources", 3, index -> 10 * index)) {
      joined =
          sources.shuffle(
              "shuffle",
              3,
              (index, item) ->
                  IntStream.range(0, 4)
                      .mapToObj(k -> new Spread.Piece(k % 2, column(item + k)))
                      .iterator(),
              (target, pieces) -> {
                StringBuilder ids = new StringBuilder();
                pieces.forEachRemaining(piece -> ids.append(' ').append(piece.id(0)));
                return ids.toString();
              });
    }
    assertThat(joined.collect("read", (index, item) -> item))
        .containsExactly(" 0 2 10 12 20 22", " 1 3 11 13 21 23", "");
  }

  @Test
  void theLowestFailingTaskSpeaks() {
    Engine.Task<Integer> task =
        index -> {
          if (index >= 5) {
            throw new BadInputException("task " + index);
          }
          return index;
        };
    assertThatThrownBy(() -> engine.map("fail", 50, task)).hasMessage("task 5");
  }

  private static ColumnBlock column(long id) {
    return ColumnBlock.of(new long[] {id}, new int[] {0, 1}, new int[1], new double[1]);
  }
}
