package dev.kindred.server.bolt;

import dev.kindred.cypher.Summary;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Gathers a connection's replies, so that all those to a pipeline go out in one write.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Replies {
  static final int RECORD = 0x71;
  static final int SUCCESS = 0x70;
  private static final int IGNORED = 0x7E;
  static final int FAILURE = 0x7F;
  private static final int WRITE_BYTES = 32 << 10;
  private static final Pattern CAPITAL = Pattern.compile("(?=[A-Z])");

  private final Channel channel;
  private final Dialect dialect;
  private @Nullable ByteBuf gathered;

  Replies(Channel channel, Dialect dialect) {
    this.channel = channel;
    this.dialect = dialect;
  }

  /// Whether the client reads fast enough for more to be written.
  boolean hasRoom() {
    return channel.isWritable();
  }

  void success(Map<String, ? extends @Nullable Object> metadata) {
    add(new Packer(dialect, 128).begin(SUCCESS, 1).value(metadata));
  }

  void ignored() {
    add(new Packer(dialect, 8).begin(IGNORED, 0));
  }

  void failure(Throwable thrown) {
    String message =
        thrown instanceof KindredException
            ? String.valueOf(thrown.getMessage())
            : thrown.toString();
    add(
        new Packer(dialect, 256)
            .begin(FAILURE, 1)
            .value(Map.of("code", StatusCodes.of(thrown), "message", message)));
  }

  private void add(Packer message) {
    message.end();
    add(message.bytes(), 0, message.length());
  }

  /// Adds whole messages that are encoded already.
  void add(byte[] bytes, int from, int count) {
    if (gathered == null) {
      gathered = channel.alloc().ioBuffer(Math.max(512, count));
    }
    if (gathered.writeBytes(bytes, from, count).readableBytes() >= WRITE_BYTES) {
      flush();
    }
  }

  void flush() {
    ByteBuf bytes = gathered;
    gathered = null;
    if (bytes != null) {
      channel.writeAndFlush(bytes, channel.voidPromise());
    }
  }

  /// What the last reply to a statement says of it.
  static Map<String, @Nullable Object> describe(Summary summary) {
    Map<String, @Nullable Object> metadata = new LinkedHashMap<>();
    metadata.put(
        "type",
        switch (summary.effect()) {
          case READ -> "r";
          case WRITE -> "w";
          case READ_WRITE -> "rw";
          case SCHEMA -> "s";
        });
    if (summary.changes().values().stream().anyMatch(count -> count > 0)) {
      Map<String, Object> counts = new LinkedHashMap<>();
      summary
          .changes()
          .forEach(
              (change, count) ->
                  counts.put(
                      CAPITAL.matcher(change).replaceAll("-").toLowerCase(Locale.ROOT), count));
      counts.put("contains-updates", true);
      metadata.put("stats", counts);
    }
    Summary.Step plan = summary.plan();
    if (plan != null) {
      metadata.put(plan.rows() == null ? "plan" : "profile", describe(plan));
    }
    return metadata;
  }

  private static Map<String, Object> describe(Summary.Step step) {
    Map<String, Object> arguments = new LinkedHashMap<>();
    arguments.put("Details", step.details());
    arguments.put("EstimatedRows", step.estimatedRows());
    Map<String, Object> described = new LinkedHashMap<>();
    described.put("operatorType", step.operator());
    described.put("identifiers", List.of());
    described.put("args", arguments);
    described.put("children", step.inputs().stream().map(Replies::describe).toList());
    if (step.rows() != null) {
      arguments.put("Rows", step.rows());
      described.put("rows", step.rows());
    }
    return described;
  }
}
