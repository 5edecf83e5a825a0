package dev.kindred.server.gremlin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.GType;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.CountStrategy;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceEdge;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceVertex;
import org.apache.tinkerpop.gremlin.util.MessageSerializer;
import org.apache.tinkerpop.gremlin.util.message.RequestMessage;
import org.apache.tinkerpop.gremlin.util.ser.GraphBinaryMessageSerializerV1;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONMessageSerializerV3;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/// What TinkerPop writes is read as it was, and any other bytes give a request or a refusal.
class RequestFuzzTest {
  /// A GraphBinary `eval` of the empty text, up to the value of another argument.
  private static final String EVAL =
      "81"
          + "00".repeat(16)
          + text("eval")
          + text("")
          + "00000002"
          + ("0300" + text("gremlin") + "0300" + text("") + "0300" + text("x"));

  private static final List<MessageSerializer<?>> WRITERS =
      List.of(new GraphBinaryMessageSerializerV1(), new GraphSONMessageSerializerV3());

  @SuppressWarnings("JavaUtilDate") // It is one of the formats' types.
  private static final List<Object> VALUES =
      List.of(
          Long.MIN_VALUE,
          Double.NaN,
          0.1f,
          (short) 3,
          (byte) -4,
          'é',
          "grüße",
          new BigDecimal("0.10000000000000000000001"),
          BigInteger.TEN.pow(30),
          new UUID(1, 2),
          new Date(5),
          ByteBuffer.wrap(new byte[] {1, 2}),
          Map.of(T.label, List.of(true, Set.of(1))),
          Duration.ofNanos(-5),
          LocalDate.EPOCH,
          OffsetDateTime.parse("2020-01-01T00:00+05:45"),
          Direction.OUT,
          Order.desc,
          CountStrategy.class,
          new ReferenceEdge("e", "k", new ReferenceVertex(1L, "a"), new ReferenceVertex("b", "b")),
          new Bytecode.Binding<>("x", 1),
          P.gt(1).and(P.lt(9)).and(P.neq(4)).or(P.not(P.within(1, 2))),
          P.eq(List.of(1, 2)),
          P.typeOf(GType.STRING),
          TextP.notContaining("a"),
          __.out("a").has("b", P.lte(2)).asAdmin().getBytecode());

  private static Bytecode bytecode(Object value) {
    Bytecode bytecode = new Bytecode();
    bytecode.addSource("withSack", 1);
    bytecode.addStep("inject", value);
    return bytecode;
  }

  private static byte[] write(MessageSerializer<?> writer, Object value) throws IOException {
    RequestMessage request =
        RequestMessage.build("bytecode")
            .overrideRequestId(new UUID(3, 4))
            .processor("traversal")
            .addArg("gremlin", bytecode(value))
            .addArg("batchSize", 5)
            .create();
    return ByteBufUtil.getBytes(
        writer.serializeRequestAsBinary(request, new UnpooledByteBufAllocator(false)));
  }

  private static Request read(Message message) {
    Budget budget = new Budget(256, new QueryControl(null, 1 << 20));
    return message.replyFormat().isBinary()
        ? BinaryReader.read(message, budget)
        : GraphSonReader.read(message, budget, false);
  }

  @Test
  void valuesAreReadAsTheyWereWritten() throws IOException {
    for (MessageSerializer<?> writer : WRITERS) {
      for (Object value : VALUES) {
        byte[] bytes = write(writer, value);
        Message message = Message.of(bytes, bytes.length, false, null);
        assertThat(read(message).gremlin()).isEqualTo(bytecode(value));
        assertThat(message.findId()).isEqualTo(new UUID(3, 4));
      }
    }
  }

  @Test
  void damagedMessagesAreRefusedOrRead() throws IOException {
    List<byte[]> samples = new ArrayList<>();
    for (MessageSerializer<?> writer : WRITERS) {
      for (Object value : VALUES) {
        samples.add(write(writer, value));
      }
    }
    Random random = new Random(18);
    byte[] telling = "\0\1\t\n\25\36{}[]\",:9e".getBytes(UTF_8);
    int read = 0;
    int refused = 0;
    for (int round = 0; round < Integer.getInteger("kindred.fuzz", 10_000); round++) {
      byte[] bytes = samples.get(random.nextInt(samples.size())).clone();
      for (int change = 1 + random.nextInt(2); change > 0; change--) {
        bytes[1 + bytes[0] + random.nextInt(bytes.length - 1 - bytes[0])] =
            random.nextBoolean()
                ? (byte) random.nextInt()
                : telling[random.nextInt(telling.length)];
      }
      int end = random.nextInt(10) == 0 ? random.nextInt(bytes.length) : bytes.length;
      Message message = Message.of(bytes, end, false, null);
      UUID _ = message.findId();
      try {
        assertThat(read(message).text()).isNotNull();
        read++;
      } catch (Refusal e) {
        assertThat(e.getMessage()).isNotBlank().doesNotContain("Exception");
        refused++;
      }
    }
    assertThat(List.of(read, refused)).allMatch(count -> count > 500);
  }

  @Test
  void nothingIsAllocatedByADeclaredLength() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    assertRefused(binary("7700"), "0x77");
    List<Message> messages = new ArrayList<>();
    for (String start :
        List.of(
            "0300",
            "0600",
            "0900",
            "0A00",
            "0B00",
            "1400",
            "1500",
            "150000000001" + text("V"),
            "1D00",
            "1E00" + text("eq"),
            "220000000000",
            "2300",
            "2500",
            "2900",
            "00")) {
      messages.add(binary(start + "7FFFFFF0"));
      messages.add(binary(start + "FFFFFFFF"));
    }
    // Each of these lengths fits in what is left, but not all of them together.
    messages.add(binary("0900000F0000".repeat(200) + "77".repeat(1 << 20)));
    long before = threads.getCurrentThreadAllocatedBytes();
    messages.forEach(message -> assertRefused(message, "malformed"));
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8 << 20);
  }

  @Test
  void deepOrSwellingValuesAreRefused() {
    for (String opening :
        List.of(
            "090000000001", "1100", "1400" + text(""), "1800", "1E00" + text("not") + "00000001")) {
      assertRefused(binary(opening.repeat(100_000)), "--max-nesting");
    }
    assertRefused(json("{\"a\":".repeat(100_000)), "--max-nesting");
    assertRefused(json("[".repeat(300) + "]".repeat(300)), "--max-nesting");
    assertRefused(binary("090000010000" + "FE01".repeat(1 << 16)), "--query-memory");
    assertRefused(json("[" + "0,".repeat(1 << 16) + "0]"), "--query-memory");
    assertRefused(binary("2200" + "7FFFFFFF" + "0000000101"), "digits");
    assertRefused(json(typed("gx:BigDecimal", "1e999999999")), "digits");
    assertRefused(json("9".repeat(20_000)), "digits");
    assertRefused(binary("2A00"), "BULKSET");
    assertRefused(binary("030000000002C328"), "not UTF-8");
  }

  @Test
  void noClassIsLoadedAndNoNameIsLookedUp() {
    String name = RequestFuzzTest.class.getName() + "$Trap";
    for (Message message :
        List.of(
            binary("0600" + text(name)),
            binary("2900" + text(name) + "00000000"),
            json(typed("g:Class", "\"" + name + "\"")),
            json(typed("g:TraversalStrategy", "{\"fqcn\": \"" + name + "\", \"conf\": {}}")))) {
      assertRefused(message, "Trap' is not supported");
    }
    assertRefused(json(typed("gx:InetAddress", "\"localhost\"")), "gx:InetAddress");
    assertRefused(binary("1E00" + text("getClass") + "00000000"), "no predicate 'getClass'");
  }

  /// Fails the test that initializes it.
  static final class Trap {
    static final Object SPRUNG = Assertions.fail("A client has had a class loaded");

    private Trap() {}
  }

  private static String text(String text) {
    return "%08x".formatted(text.length()) + HexFormat.of().formatHex(text.getBytes(UTF_8));
  }

  private static String typed(String type, String json) {
    return "{\"@type\": \"" + type + "\", \"@value\": " + json + "}";
  }

  private static Message binary(String value) {
    byte[] bytes = HexFormat.of().parseHex(EVAL + value);
    return new Message(Format.BINARY, bytes, 0, bytes.length, false, null);
  }

  private static Message json(String value) {
    byte[] bytes = ("{\"args\": {\"x\": " + value + "}}").getBytes(UTF_8);
    return Message.of(bytes, bytes.length, true, null);
  }

  private static void assertRefused(Message message, String words) {
    assertThatThrownBy(() -> read(message))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining(words);
  }
}
