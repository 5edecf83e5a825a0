package dev.kindred.cli.faults;

import dev.kindred.cli.faults.Connection.Reply;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// What the clients sent and got. Times are in milliseconds from the start of the run.
final class History {
  /// A client talks to one host, and sends one request at a time.
  sealed interface Call {
    String client();

    Host host();

    long sent();

    long ended();

    Reply reply();
  }

  record Write(String client, Host host, long sent, long ended, long number, Reply reply)
      implements Call {
    /// Whether the client knows that nothing was written.
    boolean isRefused() {
      return reply.status() == 503 || reply.status() == Connection.UNSENT;
    }
  }

  record Read(
      String client,
      Host host,
      long sent,
      long ended,
      Bank.Question question,
      String parameters,
      Reply reply)
      implements Call {
    /// The version that the answer claims, or -1 if it names none.
    int version() {
      List<String> rows = reply.rows();
      String first = rows.isEmpty() ? "" : rows.getFirst().split(",", 2)[0];
      return first.matches("\\d{1,9}") ? Integer.parseInt(first) : -1;
    }
  }

  /// The time in which a fault was in full force.
  record Outage(Fault fault, long from, long until) {}

  private final long origin = System.nanoTime();
  private final List<Call> calls = new ArrayList<>();
  private long lastNumber;
  private long newestAcknowledged;

  long now() {
    return (System.nanoTime() - origin) / 1_000_000;
  }

  synchronized long nextNumber() {
    return ++lastNumber;
  }

  synchronized void add(Call call) {
    calls.add(call);
    if (call instanceof Write write && write.reply().isSuccess()) {
      newestAcknowledged = write.number();
    }
  }

  /// The number of the write that was acknowledged last, or 0.
  synchronized long newestAcknowledged() {
    return newestAcknowledged;
  }

  /// In the order in which they ended.
  synchronized List<Call> calls() {
    return List.copyOf(calls);
  }

  void save(Path file) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (Call call : calls()) {
        out.write(describe(call) + "\n");
      }
    }
  }

  static String describe(Call call) {
    return "%.3f to %.3f s, %s on socket %d to %s, %s: %d %s"
        .formatted(
            call.sent() / 1e3,
            call.ended() / 1e3,
            call.client(),
            call.reply().socket(),
            call.host(),
            switch (call) {
              case Write write -> "write " + write.number();
              case Read read -> read.question() + read.parameters();
            },
            call.reply().status(),
            call.reply().body().strip().replaceAll("\\R", " | "));
  }
}
