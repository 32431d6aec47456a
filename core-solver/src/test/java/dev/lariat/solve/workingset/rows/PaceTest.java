package dev.lariat.solve.workingset.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PaceTest {
  private static Pace of(double... errors) {
    Pace pace = new Pace();
    DoubleStream.of(errors).forEach(pace::add);
    return pace;
  }

  @Test
  void anErrorThatHalvesNeedsTenStepsFor1024WhateverItsSpikes() {
    assertThat(of(1000, 16, 8, 99, 2).stepsFor(1024, 3)).isCloseTo(10, within(1e-12));
  }

  @Test
  void anErrorThatDoesNotFallNeverArrives() {
    assertThat(of(1, 2, 3).stepsFor(10, 2)).isInfinite().isPositive();
  }

  @Test
  void tooFewStepsTellNothing() {
    assertThat(of(4, 2).stepsFor(10, 2)).isNaN();
  }
}
