package dev.kindred.cli.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// The data under test, and a model of it that works out the right answers without Kindred.
///
/// Each write moves an amount between two accounts, counts up the *version* that some accounts
/// carry, and adds itself to the *ledger* with that version as its position. The ledger at the end
/// therefore gives the order of all writes, and with it the one right answer at each version.
final class Bank {
  static final String LEDGER = "SELECT ?position ?write { ?write <urn:position> ?position }";

  private static final int ACCOUNTS = 2048;
  private static final int BRANCHES = 8;
  private static final int OPENING_BALANCE = 1000;

  /// Every so many accounts carries the version, which spreads its copies over the partitions.
  private static final int CLOCK_SPACING = 173;

  /// Each write replaces so many new literals. They fill the delta, and so bring on compactions.
  private static final int NOTES = 25;

  private final long[] balances = new long[ACCOUNTS];
  private int version;
  private long newest;
  private int receipts;
  private long received;

  /// What a write does follows from its number.
  private record Transfer(int from, int to, int amount) {
    static Transfer of(long write) {
      SplittableRandom random = new SplittableRandom(write);
      int from = random.nextInt(ACCOUNTS);
      return new Transfer(
          from, (from + random.nextInt(1, ACCOUNTS)) % ACCOUNTS, random.nextInt(1, 100));
    }
  }

  /// Each gives the version in the first column of every row.
  enum Question {
    /// Counters that must agree.
    CLOCKS("SELECT ?version ?account { ?account :version ?version }"),

    /// Sums over all partitions, of stored and changed values.
    TOTALS(
        """
        SELECT ?version ?name (SUM(?balance) AS ?sum) {
          :account0 :version ?version . ?account :branch ?branch ; :balance ?balance . ?branch :name ?name
        } GROUP BY ?version ?name
        """),

    /// A join from a stored term through recent ones and back.
    NEWEST(
        """
        SELECT ?version ?write ?name ?balance (COUNT(?note) AS ?notes) {
          :account0 :version ?version . ?write :position ?version ; :to ?account ; :note ?note .
          ?account :balance ?balance ; :branch/:name ?name
        } GROUP BY ?version ?write ?name ?balance
        """),

    /// A set that only grows, of which compactions have stored the older part.
    RECEIPTS(
        """
        SELECT ?version ?count ?sum {
          :account0 :version ?version .
          { SELECT (COUNT(*) AS ?count) (SUM(?amount) AS ?sum) {
              ?write :to ?account ; :amount ?amount . ?account :branch :branch0 } }
        }
        """);

    private final String text;

    Question(String text) {
      this.text = text;
    }

    String query() {
      return "PREFIX : <urn:> " + text;
    }
  }

  Bank() {
    Arrays.fill(balances, OPENING_BALANCE);
  }

  static String turtle() {
    StringBuilder text = new StringBuilder("PREFIX : <urn:>\n");
    for (int branch = 0; branch < BRANCHES; branch++) {
      text.append(":branch%d :name 'B%d' .\n".formatted(branch, branch));
    }
    for (int account = 0; account < ACCOUNTS; account++) {
      text.append(
          ":account%d a :Account ; :branch :branch%d ; :balance %d %s.\n"
              .formatted(
                  account,
                  account % BRANCHES,
                  OPENING_BALANCE,
                  account % CLOCK_SPACING == 0 ? "; :version 0 " : ""));
    }
    return text.toString();
  }

  static String update(long write) {
    Transfer transfer = Transfer.of(write);
    return """
    PREFIX : <urn:>
    DELETE WHERE { ?write :note ?note } ;
    DELETE { ?clock :version ?version } INSERT { ?clock :version ?next }
    WHERE { ?clock :version ?version BIND(?version + 1 AS ?next) } ;
    DELETE { :account%2$d :balance ?from . :account%3$d :balance ?to }
    INSERT { :account%2$d :balance ?less . :account%3$d :balance ?more .
             :write%1$d :position ?version ; :to :account%3$d ; :amount %4$d ; :note %5$s }
    WHERE { :account0 :version ?version . :account%2$d :balance ?from . :account%3$d :balance ?to
            BIND(?from - %4$d AS ?less) BIND(?to + %4$d AS ?more) }
    """
        .formatted(
            write,
            transfer.from(),
            transfer.to(),
            transfer.amount(),
            IntStream.range(0, NOTES)
                .mapToObj(note -> "'" + write + "/" + note + "'")
                .collect(Collectors.joining(", ")));
  }

  /// The writes in the order of their positions, from the rows of [#LEDGER].
  static List<Long> ledger(List<String> rows) {
    Long[] writes = new Long[rows.size()];
    for (String row : rows) {
      String[] parts = row.split(",urn:write", -1);
      int position = Integer.parseInt(parts[0]);
      if (position < 1 || position > writes.length || writes[position - 1] != null) {
        throw new IllegalStateException(
            "A ledger of " + rows.size() + " writes lacks or repeats a position, at " + row);
      }
      writes[position - 1] = Long.valueOf(parts[1]);
    }
    return List.of(writes);
  }

  int version() {
    return version;
  }

  void apply(long write) {
    Transfer transfer = Transfer.of(write);
    balances[transfer.from()] -= transfer.amount();
    balances[transfer.to()] += transfer.amount();
    if (transfer.to() % BRANCHES == 0) {
      receipts++;
      received += transfer.amount();
    }
    newest = write;
    version++;
  }

  /// The rows of the right answer as CSV, sorted.
  List<String> answer(Question question) {
    List<String> rows =
        switch (question) {
          case CLOCKS ->
              IntStream.iterate(0, each -> each < ACCOUNTS, each -> each + CLOCK_SPACING)
                  .mapToObj(account -> "urn:account" + account)
                  .toList();
          case TOTALS -> totals();
          case NEWEST -> {
            int to = Transfer.of(newest).to();
            yield version == 0
                ? List.of()
                : List.of(
                    "urn:write%d,B%d,%d,%d".formatted(newest, to % BRANCHES, balances[to], NOTES));
          }
          case RECEIPTS -> List.of(receipts + "," + received);
        };
    return rows.stream().map(row -> version + "," + row).sorted().toList();
  }

  private List<String> totals() {
    List<String> rows = new ArrayList<>();
    for (int branch = 0; branch < BRANCHES; branch++) {
      long sum = 0;
      for (int account = branch; account < ACCOUNTS; account += BRANCHES) {
        sum += balances[account];
      }
      rows.add("B" + branch + "," + sum);
    }
    return rows;
  }
}
