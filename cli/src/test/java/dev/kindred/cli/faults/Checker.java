package dev.kindred.cli.faults;

import dev.kindred.cli.faults.History.Call;
import dev.kindred.cli.faults.History.Outage;
import dev.kindred.cli.faults.History.Read;
import dev.kindred.cli.faults.History.Write;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// Judges a history by the ledgers that the hosts have at its end. A write that got a 500, or no
/// reply, may or may not be in them.
final class Checker {
  /// A node may serve for 3 s after it last heard from the others. The rest is slack.
  static final long STALE_MILLIS = 3500;

  enum Rule {
    LOST_WRITE,
    REFUSED_WRITE_APPEARS,
    /// A write is in the ledger twice, or nobody sent it.
    INVENTED_WRITE,
    HOSTS_DISAGREE,
    /// An answer is not the right one at any version: it mixes some, or shows one that was undone.
    MIXED_ANSWER,
    TIME_GOES_BACK,
    OWN_WRITE_UNSEEN,
    STALE_ANSWER,
    READS_STOP_WITH_THE_WRITER,
    WRITE_WITHOUT_MAJORITY,
    UNEXPECTED_STATUS,
    TOO_FEW_SUCCESSES
  }

  private final List<Call> calls;
  private final List<Long> ledger;
  private final Map<Long, Integer> positions = new HashMap<>();
  private final Map<Rule, List<String>> broken = new EnumMap<>(Rule.class);

  private Checker(List<Call> calls, List<Long> ledger) {
    this.calls = calls;
    this.ledger = ledger;
  }

  /// The rules that were broken, each with its cases.
  ///
  /// @param calls with each client's in the order that it made them
  /// @param ledgers read after all the calls, and the writer's last
  /// @param least how many reads, and how many writes, must have succeeded on each host
  static Map<Rule, List<String>> check(
      List<Call> calls, List<Outage> outages, Map<Host, List<Long>> ledgers, int least) {
    Checker checker = new Checker(calls, ledgers.get(Host.WRITER));
    checker.checkWrites();
    ledgers.forEach(checker::checkLedger);
    checker.checkAnswers();
    checker.checkClients();
    checker.checkFreshness();
    outages.forEach(checker::checkOutage);
    checker.checkStatuses(least);
    return checker.broken;
  }

  private void checkWrites() {
    Map<Long, Write> sent = new HashMap<>();
    all(Write.class).forEach(write -> sent.put(write.number(), write));
    for (int position = 1; position <= ledger.size(); position++) {
      long number = ledger.get(position - 1);
      if (positions.putIfAbsent(number, position) != null || !sent.containsKey(number)) {
        report(Rule.INVENTED_WRITE, "write " + number + " at position " + position);
      }
    }
    for (Write write : all(Write.class)) {
      boolean stands = positions.containsKey(write.number());
      if (write.reply().isSuccess() && !stands) {
        report(Rule.LOST_WRITE, write, "it is not in the ledger");
      } else if (write.isRefused() && stands) {
        report(Rule.REFUSED_WRITE_APPEARS, write, "it is at position " + position(write));
      }
    }
  }

  /// A write whose outcome is unknown may still be on its way, so a node need not have them all.
  private void checkLedger(Host host, List<Long> own) {
    int needed = successes(Write.class).stream().mapToInt(this::position).max().orElse(0);
    if (own.size() > ledger.size() || !own.equals(ledger.subList(0, own.size()))) {
      report(Rule.HOSTS_DISAGREE, "the ledger of " + host + " is not the writer's");
    } else if (own.size() < needed) {
      report(Rule.LOST_WRITE, host + " has " + own.size() + " writes, and not " + needed);
    }
  }

  private void checkAnswers() {
    Map<Integer, List<Read>> byVersion = new TreeMap<>();
    for (Read read : successes(Read.class)) {
      byVersion.computeIfAbsent(read.version(), _ -> new ArrayList<>()).add(read);
    }
    Bank bank = new Bank();
    byVersion.forEach(
        (version, reads) -> {
          while (bank.version() < Math.min(version, ledger.size())) {
            bank.apply(ledger.get(bank.version()));
          }
          for (Read read : reads) {
            List<String> right = bank.answer(read.question());
            if (version != bank.version()) {
              report(Rule.MIXED_ANSWER, read, "the ledger has no such version");
            } else if (!read.reply().rows().stream().sorted().toList().equals(right)) {
              report(Rule.MIXED_ANSWER, read, "the right answer is " + right);
            }
          }
        });
  }

  private void checkClients() {
    Map<String, Integer> seen = new HashMap<>();
    Map<String, Integer> written = new HashMap<>();
    for (Call call : successes(Call.class)) {
      switch (call) {
        case Write write -> written.merge(write.client(), position(write), Math::max);
        case Read read when read.version() >= 0 -> {
          String socket = read.client() + " " + read.reply().socket();
          if (read.version() < seen.merge(socket, read.version(), Math::max)) {
            report(Rule.TIME_GOES_BACK, read, "it had seen version " + seen.get(socket));
          }
          if (read.version() < written.getOrDefault(read.client(), 0)) {
            report(Rule.OWN_WRITE_UNSEEN, read, "it wrote version " + written.get(read.client()));
          }
        }
        case Read _ -> {}
      }
    }
  }

  private void checkFreshness() {
    TreeMap<Long, Integer> acknowledgedBy = new TreeMap<>(Map.of(Long.MIN_VALUE, 0));
    for (Write write :
        successes(Write.class).stream().sorted(Comparator.comparingLong(Write::ended)).toList()) {
      acknowledgedBy.put(
          write.ended(), Math.max(position(write), acknowledgedBy.lastEntry().getValue()));
    }
    for (Read read : successes(Read.class)) {
      Map.Entry<Long, Integer> due = acknowledgedBy.lowerEntry(read.sent() - STALE_MILLIS);
      if (read.version() >= 0 && read.version() < due.getValue()) {
        report(
            Rule.STALE_ANSWER,
            read,
            "version %d was acknowledged by %.3f s".formatted(due.getValue(), due.getKey() / 1e3));
      }
    }
  }

  private void checkOutage(Outage outage) {
    List<Call> during =
        calls.stream()
            .filter(call -> call.sent() > outage.from() && call.sent() < outage.until())
            .toList();
    for (Call call : during) {
      boolean succeeded = call.reply().isSuccess();
      if (call instanceof Write) {
        if (outage.fault().preventsWrites() && succeeded && call.ended() < outage.until()) {
          report(Rule.WRITE_WITHOUT_MAJORITY, call, "during " + outage.fault());
        }
      } else if (outage.fault().sparesTheNodes() && call.host() != Host.WRITER && !succeeded) {
        report(Rule.READS_STOP_WITH_THE_WRITER, call, "during " + outage.fault());
      }
    }
    for (Host node : Host.NODES) {
      if (outage.fault().sparesTheNodes()
          && during.stream()
              .noneMatch(
                  call ->
                      call instanceof Read
                          && call.host() == node
                          && call.ended() < outage.until())) {
        report(Rule.READS_STOP_WITH_THE_WRITER, node + " answered nothing during " + outage);
      }
    }
  }

  private void checkStatuses(int least) {
    for (Call call : calls) {
      int status = call.reply().status();
      if (status >= 300 && status != 503 && !(call instanceof Write && status >= 500)) {
        report(Rule.UNEXPECTED_STATUS, call, "no fault is a reason for that");
      }
    }
    for (Class<? extends Call> kind : List.of(Read.class, Write.class)) {
      for (Host host : Host.ALL) {
        long count = successes(kind).stream().filter(call -> call.host() == host).count();
        if (count < least) {
          report(
              Rule.TOO_FEW_SUCCESSES,
              "%s on %s: %d, and not %d".formatted(kind.getSimpleName(), host, count, least));
        }
      }
    }
  }

  private int position(Write write) {
    return positions.getOrDefault(write.number(), 0);
  }

  private <T extends Call> List<T> all(Class<T> kind) {
    return calls.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private <T extends Call> List<T> successes(Class<T> kind) {
    return all(kind).stream().filter(call -> call.reply().isSuccess()).toList();
  }

  private void report(Rule rule, Call call, String why) {
    report(rule, History.describe(call) + "; " + why);
  }

  private void report(Rule rule, String text) {
    broken.computeIfAbsent(rule, _ -> new ArrayList<>()).add(text);
  }
}
