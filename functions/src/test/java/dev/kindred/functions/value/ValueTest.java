package dev.kindred.functions.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({
    "integer, ''",
    "integer, +",
    "integer, 1.0",
    "integer, ١",
    "byte, 128",
    "unsignedLong, -1",
    "positiveInteger, 0",
    "decimal, .",
    "decimal, 1e0",
    "double, 1e",
    "double, e1",
    "double, 0x1p0",
    "double, -NaN",
    "float, 1f",
    "boolean, T",
    "date, 020-01-01",
    "date, 02020-01-01",
    "date, 2020-1-01",
    "date, 1900-02-29",
    "date, 2020-01-01+14:01",
    "date, 2020-01-01Zx",
    "dateTime, 2020-01-01",
    "dateTime, 2020-01-01T24:00:01",
    "dateTime, 2020-01-01T00:00:60",
    "dateTime, 2020-01-01T00:00:00.",
    "dateTimeStamp, 2020-01-01T00:00:00",
    "time, 1:00:00",
    "gMonth, --13",
    "gMonthDay, --02-30",
    "gDay, --01",
    "duration, P",
    "duration, PT",
    "duration, P1DT",
    "duration, P1.5D",
    "duration, P1M1Y",
    "duration, P-1D",
    "dayTimeDuration, P1M",
    "yearMonthDuration, P1D"
  })
  void aMalformedLiteralHasNoValue(String type, String form) {
    assertThat(Value.parse(form, Vocabulary.XSD + type)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "int, +007, 7",
    "integer, -0, 0",
    "decimal, 2, 2.0",
    "decimal, -.50, -0.5",
    "decimal, 100., 100.0",
    "double, 15e-1, 1.5E0",
    "double, -0, -0.0E0",
    "double, 0.00125, 1.25E-3",
    "double, 1200, 1.2E3",
    "float, 0.1, 1.0E-1",
    "float, 1e39, INF",
    "dateTime, 2020-02-29T24:00:00-00:00, 2020-03-01T00:00:00Z",
    "time, 01:02:03.400, 01:02:03.4",
    "gYear, -0044-05:00, -0044-05:00",
    "gMonthDay, --02-29, --02-29",
    "gMonth, --12+00:00, --12Z",
    "duration, -P13MT90.0S, -P1Y1MT1M30S",
    "duration, -P0D, PT0S"
  })
  void aValueIsWrittenInItsCanonicalForm(String type, String form, String canonical) {
    assertThat(Value.parse(form, Vocabulary.XSD + type).toLiteral().lexicalForm())
        .isEqualTo(canonical);
  }

  @Test
  void aCanonicalDoubleReadsBackAsItself() {
    for (int round = 0; round < 5000; round++) {
      double value = Math.scalb(random.nextInt(-999, 999) / 100.0, random.nextInt(-40, 40));
      String form = Canonical.ofDouble(value);
      assertThat(form).matches("0\\.0E0|-?[1-9]\\.(0|\\d*[1-9])E(0|-?[1-9]\\d*)");
      assertThat(Double.parseDouble(form)).isEqualTo(value);
    }
  }

  @Test
  void longNumbersKeepEveryDigit() {
    String digits = new BigInteger(20_000, random).toString();
    assertThat(Datatype.INTEGER.parse(digits).toText()).isEqualTo(digits);
    assertThat(Datatype.DECIMAL.parse("-" + digits + ".0" + digits + "10").toText())
        .isEqualTo("-" + digits + ".0" + digits + "1");
  }

  @Test
  void theCalendarAgreesWithJavas() {
    for (int round = 0; round < 3000; round++) {
      OffsetDateTime time =
          Instant.ofEpochSecond(
                  random.nextLong(-3L * 10_000_000_000_000_000L, 3L * 10_000_000_000_000_000L)
                      >> random.nextInt(30))
              .atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-56, 57)));
      String form = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time).replaceFirst("^\\+", "");
      Moment moment = (Moment) Datatype.DATE_TIME.parse(form);
      int step = random.nextInt(-100_000, 100_000);
      assertThat(moment.toText()).isEqualTo(form);
      assertThat(moment.instant().longValueExact()).isEqualTo(time.toEpochSecond());
      assertThat(
              moment
                  .plusMonths(BigInteger.valueOf(step))
                  .plusSeconds(BigDecimal.valueOf(step))
                  .instant()
                  .longValueExact())
          .isEqualTo(time.plusMonths(step).plusSeconds(step).toEpochSecond());
    }
  }
}
