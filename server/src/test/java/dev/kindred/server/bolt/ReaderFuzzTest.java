package dev.kindred.server.bolt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.server.socket.Account;
import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.lang.management.ManagementFactory;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/// Whatever the bytes, the reader gives a request or a refusal, and holds no more than has come.
class ReaderFuzzTest {
  /// A RUN of the empty text, up to the value of its one parameter.
  private static final String RUN = "B31080A18178";

  private static final List<Object> VALUES =
      List.of(
          -1L << 40,
          0.5,
          "grüße".repeat(4),
          Map.of("k", List.of(true, List.of())),
          LocalDate.EPOCH,
          LocalTime.NOON,
          OffsetTime.parse("01:02+03:00"),
          LocalDateTime.MAX,
          ZonedDateTime.parse("2020-01-01T00:00+05:45"),
          ZonedDateTime.parse("2020-01-01T00:00+01:00[Europe/Paris]"),
          new Value.Duration(1, 2, Long.MAX_VALUE, 999_999_999),
          new Value.Point(4979, List.of(1.0, 2.0, 3.0)));

  private final AtomicLong held = new AtomicLong();
  private final Account account = new Account(held, 0, 1 << 20, 1 << 20);

  @Test
  void damagedMessagesAreRefusedOrRead() {
    Random random = new Random(17);
    int read = 0;
    int refused = 0;
    for (int round = 0; round < Integer.getInteger("kindred.fuzz", 30_000); round++) {
      byte[] bytes = sample(random);
      for (int change = random.nextInt(4); change > 0; change--) {
        bytes[random.nextInt(bytes.length)] =
            (byte) (random.nextBoolean() ? random.nextInt() : 0xB0 + random.nextInt(0x30));
      }
      for (Framer.Message message : frame(bytes, 1 + random.nextInt(40), 1000)) {
        try {
          Request _ = Request.read(message, 8, 1 << 20);
          read++;
        } catch (KindredException e) {
          assertThat(e.getMessage()).isNotBlank();
          refused++;
        }
      }
    }
    assertThat(List.of(read, refused)).allMatch(count -> count > 5000);
  }

  private static byte[] sample(Random random) {
    Object value = VALUES.get(random.nextInt(VALUES.size()));
    Map<String, Object> extra = Map.of("db", "neo4j", "mode", "r", "tx_timeout", 5L);
    return switch (random.nextInt(8)) {
      case 0 -> Wire.join(Wire.HELLO, Wire.LOGON, Wire.PULL_ALL, Wire.RESET);
      case 1 -> Wire.message(0x66, Map.of("address", "a:1"), List.of("b"), extra);
      default -> Wire.message(0x10, "", Map.of("x", value, "y", new byte[3]), Map.of());
    };
  }

  private List<Framer.Message> frame(byte[] bytes, int step, int limit) {
    List<Framer.Message> messages = new ArrayList<>();
    try (Account own = new Account(held, 0, 1 << 20, 1 << 20)) {
      Framer framer = new Framer(own);
      for (int from = 0; from < bytes.length; from += step) {
        ByteBuf piece = Unpooled.wrappedBuffer(bytes, from, Math.min(step, bytes.length - from));
        while (piece.isReadable()) {
          Framer.Message message = framer.read(piece, limit);
          if (message != null) {
            messages.add(message);
          }
        }
        assertThat(held.get() <= from + step).isTrue();
      }
    }
    return messages;
  }

  @Test
  void valuesSurviveAnyCutOfTheStream() {
    byte[] bytes = Wire.message(0x10, "", Map.of("x", VALUES), Map.of());
    for (int step = 1; step < bytes.length; step++) {
      Framer.Message message = frame(Wire.join(new byte[2], bytes), step, 1000).getFirst();
      assertThat(((Request.Run) Request.read(message, 8, 1 << 20)).parameters())
          .isEqualTo(Map.of("x", VALUES));
    }
  }

  @Test
  void anOversizedMessageIsRefusedBeforeItsEndAndTheNextIsRead() {
    byte[] oversized = Wire.run("x".repeat(200_000));
    Framer framer = new Framer(account);
    ByteBuf start = Unpooled.wrappedBuffer(oversized, 0, 2000);
    assertThat(framer.read(start, 1000).refusal()).hasMessageContaining("1000 bytes");
    assertThat(held).hasValue(0);
    byte[] rest = Wire.join(Arrays.copyOfRange(oversized, 2000, oversized.length), Wire.RESET);
    assertThat(framer.read(Unpooled.wrappedBuffer(rest), 1000).isReset()).isTrue();
  }

  @Test
  void nothingIsAllocatedByADeclaredLength() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    assertRefused(message("C4"), "0xc4");
    List<Framer.Message> messages = new ArrayList<>();
    for (String marker : List.of("CE", "D2", "D6", "DA")) {
      messages.add(message(marker + "7FFFFFF0"));
      messages.add(message(marker + "FFFFFFFF"));
    }
    // Each of these lengths fits in what is left, but not all of them together.
    messages.add(message("D6000F0000".repeat(200) + "C4".repeat(1 << 20)));
    long before = threads.getCurrentThreadAllocatedBytes();
    messages.forEach(message -> assertRefused(message, "malformed"));
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(4 << 20);
  }

  @Test
  void deepOrSwellingValuesAreRefused() {
    for (String opening : List.of("91", "A180", "B144")) {
      assertRefused(message(opening.repeat(100_000)), "nested deeper than the limit of 256");
    }
    assertThat(Request.read(message("91".repeat(256) + "01A0"), 256, 1 << 20))
        .isInstanceOf(Request.Run.class);
    assertRefused(message("91".repeat(257) + "01A0"), "nested");
    assertRefused(message("D600010000" + "A0".repeat(1 << 16) + "A0"), "--query-memory");
    assertRefused(message("82C328A0"), "not UTF-8");
  }

  private static Framer.Message message(String value) {
    byte[] bytes = HexFormat.of().parseHex(RUN + value);
    return new Framer.Message(bytes, bytes.length, null);
  }

  private static void assertRefused(Framer.Message message, String words) {
    assertThatThrownBy(() -> Request.read(message, 256, 1 << 20))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining(words);
  }
}
