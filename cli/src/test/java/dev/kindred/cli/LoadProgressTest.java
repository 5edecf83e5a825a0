package dev.kindred.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.input.ReadProgress;
import org.junit.jupiter.api.Test;

class LoadProgressTest {
  private final LoadProgress.Forecast forecast = new LoadProgress.Forecast();

  @Test
  void forecastsOnlyFromThePaceAfterTheStart() {
    assertThat(forecast.describe(new ReadProgress(1, 1000, 0), 3))
        .doesNotContain("a second", "left");
    assertThat(forecast.describe(new ReadProgress(10, 1000, 50), 10))
        .isEqualTo("1%, 50 read, 5 a second");
    assertThat(forecast.describe(new ReadProgress(15, 1000, 90), 13)).doesNotContain("left");
    assertThat(forecast.describe(new ReadProgress(505, 1000, 900), 15))
        .isEqualTo("50%, 900 read, 60 a second, " + Units.seconds(5) + " of reading left");
  }
}
