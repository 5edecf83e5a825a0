package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The inputs with which Jazzer has broken a promise of [StoreFuzzers].
class FuzzFindingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0a",
        "400023b7",
        "00000000000000000000000000000000",
        "0100000000000000000000000000000000",
        "010000000100000000000000000000000000000000000000000000000000000000"
      })
  void aRecordThatHoldsNoQuadsIsDamage(String record) throws IOException {
    assertThat(StoreFuzzers.Records.refusal(HexFormat.of().parseHex(record)))
        .contains("1.log is damaged: the record at byte 36 does not hold quads");
  }

  @Test
  void aFooterThatPointsAtAnotherRecordIsDamage() throws IOException {
    assertThat(StoreFuzzers.Headers.refusal(HexFormat.of().parseHex("3a31ba25")))
        .contains("1.statistics is damaged");
  }

  /// One of these bytes made a circle in the sets of predicates, which replaying the log followed.
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void noByteOfTheEdgesKeepsTheLogFromBeingReplayed() throws IOException {
    for (short offset = 0; offset < StoreFuzzers.size("1.edges"); offset++) {
      byte[] edit =
          ByteBuffer.allocate(Integer.BYTES).put((byte) 2).putShort(offset).put((byte) 1).array();
      assertThat(StoreFuzzers.Headers.refusal(edit)).matches("|.*1\\.edges.*");
    }
  }
}
