package dev.kindred.cli.faults;

import dev.kindred.cli.faults.Connection.Reply;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/// A user of one host, who keeps a connection and notes each call in the history.
final class Client {
  private static final List<String> MODES = List.of("", "?migrate=data", "?migrate=execution");

  private final String name;
  private final Host host;
  private final Connection connection;
  private final History history;
  private final Random random;

  Client(String name, Host host, Connection connection, History history, long seed) {
    this.name = name;
    this.host = host;
    this.connection = connection;
    this.history = history;
    this.random = new Random(seed);
  }

  Reply read() {
    Bank.Question question = Bank.Question.values()[random.nextInt(Bank.Question.values().length)];
    String parameters = host == Host.WRITER ? "" : MODES.get(random.nextInt(MODES.size()));
    long sent = history.now();
    Reply reply = connection.query(parameters, question.query());
    history.add(new History.Read(name, host, sent, history.now(), question, parameters, reply));
    return reply;
  }

  /// Writes, and reads at once if that was acknowledged.
  Reply write() {
    long number = history.nextNumber();
    String update = Bank.update(number);
    long sent = history.now();
    Reply reply = connection.update(update);
    history.add(new History.Write(name, host, sent, history.now(), number, reply));
    if (reply.isSuccess()) {
      var _ = read();
    }
    return reply;
  }

  /// Why the host is not in full service: healthy, with the newest write, and taking another.
  Optional<String> trouble() {
    // The socket may be one to a process that has since been killed.
    connection.close();
    Reply health = connection.get("/health");
    if (health.status() != 200) {
      return Optional.of(host + " answers /health with " + health);
    }
    long newest = history.newestAcknowledged();
    Reply found = connection.query("", "SELECT * { <urn:write" + newest + "> <urn:position> ?at }");
    if (found.status() != 200 || (newest > 0 && found.rows().isEmpty())) {
      return Optional.of(host + " answers a query for write " + newest + " with " + found);
    }
    Reply written = write();
    return written.isSuccess()
        ? Optional.empty()
        : Optional.of(host + " answers a write with " + written);
  }
}
