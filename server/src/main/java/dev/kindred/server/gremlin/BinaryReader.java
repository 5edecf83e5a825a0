package dev.kindred.server.gremlin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.structure.io.Buffer;
import org.apache.tinkerpop.gremlin.structure.io.binary.DataType;
import org.apache.tinkerpop.gremlin.structure.io.binary.GraphBinaryReader;
import org.apache.tinkerpop.gremlin.structure.io.binary.TypeSerializerRegistry;
import org.apache.tinkerpop.gremlin.util.ser.NettyBufferFactory;
import org.jspecify.annotations.Nullable;

/// Reads a request in GraphBinary 1. Whatever declares a length or names a class is read here, and
/// the rest by TinkerPop's serializers, which come back here for their parts.
@SuppressWarnings("TypeParameterUnusedInFormals") // These are TinkerPop's signatures.
final class BinaryReader extends GraphBinaryReader {
  private final ByteBuf bytes;
  private final Buffer input;
  private final Budget budget;

  private BinaryReader(Message message, Budget budget) {
    this.bytes = Unpooled.wrappedBuffer(message.bytes()).setIndex(message.start(), message.end());
    this.input = new NettyBufferFactory().create(bytes);
    this.budget = budget;
  }

  static Request read(Message message, Budget budget) {
    BinaryReader reader = new BinaryReader(message, budget);
    try {
      return reader.request();
    } catch (KindredException e) {
      throw e;
    } catch (IndexOutOfBoundsException _) {
      throw Refusal.malformed("it ends before its last value does");
    } catch (IOException | RuntimeException _) {
      // TinkerPop's serializers cast what they read, and leave the checks to constructors.
      throw Refusal.malformed("there is a bad value before byte " + reader.bytes.readerIndex());
    }
  }

  private Request request() throws IOException {
    if (bytes.readUnsignedByte() != Format.BINARY_VERSION) {
      throw Refusal.malformed("it is not in GraphBinary 1");
    }
    UUID id = new UUID(bytes.readLong(), bytes.readLong());
    String operation = string();
    String processor = string();
    Map<?, ?> arguments = map();
    if (bytes.isReadable()) {
      throw Refusal.malformed("it goes on after its arguments");
    }
    return Request.of(id, operation, processor, Values.fields(arguments, "Its arguments"));
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // As in the method that this replaces.
  public <T> T read(Buffer buffer) throws IOException {
    return (T) value();
  }

  @Override
  public <T> T readValue(Buffer buffer, Class<T> type, boolean nullable) throws IOException {
    if (type == String.class) {
      return type.cast(string());
    }
    return type == BigInteger.class
        ? type.cast(integer())
        : super.readValue(buffer, type, nullable);
  }

  private @Nullable Object value() throws IOException {
    int code = bytes.readUnsignedByte();
    DataType type = DataType.get(code);
    if (type == null) {
      throw Refusal.malformed("no type has the code 0x%02x".formatted(code));
    }
    if (type == DataType.CUSTOM) {
      throw Values.unsupported(string());
    }
    budget.enter();
    Object value = (bytes.readByte() & 1) == 1 ? null : value(type);
    budget.leave();
    return value;
  }

  private Object value(DataType type) throws IOException {
    return switch (type) {
      case STRING -> string();
      case LIST -> list();
      case SET -> set();
      case MAP -> map();
      case BYTECODE -> bytecode();
      case P, TEXTP -> Values.predicate(string(), list());
      case CLASS -> Values.knownClass(string());
      case TRAVERSALSTRATEGY -> Values.strategy(string(), map());
      case BYTEBUFFER -> ByteBuffer.wrap(bytes());
      case BIGINTEGER -> integer();
      case BIGDECIMAL -> Values.checked((BigDecimal) byTinkerPop(type));
      case GRAPH, TREE, BULKSET, TRAVERSER, METRICS, TRAVERSALMETRICS, INETADDRESS ->
          throw Values.unsupported(type.name());
      default -> byTinkerPop(type);
    };
  }

  private Object byTinkerPop(DataType type) throws IOException {
    return TypeSerializerRegistry.INSTANCE.getSerializer(type).readValue(input, this, false);
  }

  /// A number of bytes or of values, each of which takes a byte at least.
  private int length() {
    int length = bytes.readInt();
    if (length < 0 || length > bytes.readableBytes()) {
      throw Refusal.malformed(
          "it declares a length of " + length + " with " + bytes.readableBytes() + " bytes left");
    }
    return length;
  }

  private byte[] bytes() {
    byte[] content = new byte[length()];
    bytes.readBytes(content);
    return content;
  }

  private String string() {
    try {
      return UTF_8.newDecoder().decode(bytes.readSlice(length()).nioBuffer()).toString();
    } catch (CharacterCodingException _) {
      throw Refusal.malformed("a string before byte " + bytes.readerIndex() + " is not UTF-8");
    }
  }

  private BigInteger integer() {
    byte[] content = bytes();
    if (content.length * 8 * Math.log10(2) > Values.MAX_DIGITS) {
      throw Values.tooManyDigits();
    }
    return new BigInteger(content);
  }

  private List<@Nullable Object> list() throws IOException {
    List<@Nullable Object> values = new ArrayList<>();
    for (int left = length(); left > 0; left--) {
      values.add(value());
    }
    return values;
  }

  /// Adds as it reads, so that keys of one hash cannot take time past the limit.
  private Set<@Nullable Object> set() throws IOException {
    Set<@Nullable Object> values = new LinkedHashSet<>();
    for (int left = length(); left > 0; left--) {
      values.add(value());
    }
    return values;
  }

  private Map<@Nullable Object, @Nullable Object> map() throws IOException {
    Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
    for (int left = length(); left > 0; left--) {
      entries.put(value(), value());
    }
    return entries;
  }

  private Bytecode bytecode() throws IOException {
    Bytecode bytecode = new Bytecode();
    instructions(bytecode::addStep);
    instructions(bytecode::addSource);
    return bytecode;
  }

  private void instructions(BiConsumer<String, @Nullable Object[]> add) throws IOException {
    for (int left = length(); left > 0; left--) {
      budget.count();
      add.accept(string(), list().toArray());
    }
  }
}
