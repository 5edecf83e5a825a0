package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Times;
import dev.kindred.functions.column.Type;
import dev.kindred.store.term.Scalar;
import java.time.LocalDate;
import java.util.Arrays;

/// The parts of a time, as a clock in its own zone shows them.
enum TimeFields implements Kernel {
  YEAR,
  MONTH,
  DAY,
  /// The `xsd:date` in which it lies.
  DATE,
  HOURS,
  MINUTES,
  SECONDS;

  private static final int MICROSECOND_DIGITS = 6;

  @Override
  public void apply(Column[] arguments, Column result) {
    Column time = arguments[0];
    if (time.type() != Type.DATE_TIME && (time.type() != Type.DATE || compareTo(HOURS) >= 0)) {
      return;
    }
    result.begin(
        this == SECONDS ? Type.DECIMAL : this == DATE ? Type.DATE : Type.INTEGER, arguments);
    long[] instants = time.values();
    int[] zones = time.details();
    long[] values = result.values();
    long lastDay = 0;
    LocalDate date = LocalDate.EPOCH;
    for (int row = 0; row < result.size(); row++) {
      long local = Times.local(instants[row], zones[row]);
      long day = Math.floorDiv(local, Scalar.MICROS_PER_DAY);
      long clock = local - day * Scalar.MICROS_PER_DAY;
      if (day != lastDay && compareTo(DAY) <= 0) {
        lastDay = day;
        date = LocalDate.ofEpochDay(day);
      }
      values[row] =
          switch (this) {
            case YEAR -> date.getYear();
            case MONTH -> date.getMonthValue();
            case DAY -> date.getDayOfMonth();
            case DATE -> instants[row] - clock;
            case HOURS -> clock / (60 * Scalar.MICROS_PER_MINUTE);
            case MINUTES -> clock / Scalar.MICROS_PER_MINUTE % 60;
            case SECONDS -> clock % Scalar.MICROS_PER_MINUTE;
          };
    }
    if (this == DATE) {
      System.arraycopy(zones, 0, result.details(), 0, result.size());
    } else if (this == SECONDS) {
      Arrays.fill(result.details(), 0, result.size(), MICROSECOND_DIGITS);
    }
  }
}
