package dev.kindred.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.cli.faults.Bank.Question;
import dev.kindred.cli.faults.Checker.Rule;
import dev.kindred.cli.faults.Connection.Reply;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Each test adds to a sound history, in which writes 1 to 4 went through the four hosts.
class CheckerTest {
  private final List<History.Call> calls = new ArrayList<>();
  private final List<History.Outage> outages = new ArrayList<>();
  private final List<Long> ledger = new ArrayList<>();
  private final Map<Host, List<Long>> ledgers = new EnumMap<>(Host.class);
  private long now;

  @BeforeEach
  void writeAndReadOnEachHost() {
    for (Host host : Host.ALL) {
      ledgers.put(host, ledger);
      ledger.add(host.ordinal() + 1L);
      write(host, ledger.getLast(), 204);
      read(host.name(), host, 1, ledger.size());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {500, Connection.BROKEN})
  void aWriteWithAnUnknownOutcomeMayStandOrNot(int status) {
    write(Host.NODE1, 5, status);
    assertThat(broken()).isEmpty();
    ledgers.put(Host.NODE2, List.copyOf(ledger));
    ledger.add(5L);
    assertThat(broken()).isEmpty();
  }

  @Test
  void anAcknowledgedWriteMustBeOnEveryHost() {
    write(Host.NODE1, 5, 204);
    assertThat(broken()).containsExactly(Rule.LOST_WRITE);
    ledger.add(5L);
    assertThat(broken()).isEmpty();
    ledgers.put(Host.NODE2, ledger.subList(0, 4));
    assertThat(broken()).containsExactly(Rule.LOST_WRITE);
  }

  @Test
  void aRefusedWriteMustNotAppear() {
    write(Host.NODE1, 5, 503);
    assertThat(broken()).isEmpty();
    ledger.add(5L);
    assertThat(broken()).containsExactly(Rule.REFUSED_WRITE_APPEARS);
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 99})
  void aWriteMustNotAppearTwiceOrUnsent(long number) {
    ledger.add(number);
    assertThat(broken()).containsExactly(Rule.INVENTED_WRITE);
  }

  @Test
  void theHostsMustHaveOneOrder() {
    ledgers.put(Host.NODE3, List.of(1L, 3L, 2L, 4L));
    assertThat(broken()).containsExactly(Rule.HOSTS_DISAGREE);
  }

  @Test
  void aLedgerHasEachPositionOnce() {
    assertThat(Bank.ledger(List.of("2,urn:write7", "1,urn:write9"))).containsExactly(9L, 7L);
    assertThatThrownBy(() -> Bank.ledger(List.of("1,urn:write7", "1,urn:write9")))
        .hasMessageContaining("position");
    assertThatThrownBy(() -> Bank.ledger(List.of("2,urn:write7"))).hasMessageContaining("position");
  }

  @ParameterizedTest
  @EnumSource(Question.class)
  void anAnswerMustBeOfOneVersion(Question question) {
    for (long number = 5; number <= 40; number++) {
      write(Host.NODE1, number, 204);
      ledger.add(number);
    }
    answer("other", Host.NODE1, 1, question, right(question, 40));
    assertThat(broken()).isEmpty();
    List<String> mixed = new ArrayList<>(right(question, 40));
    String older = right(question, 4).getLast();
    mixed.set(mixed.size() - 1, mixed.size() > 1 ? older : older.replaceFirst("4", "40"));
    answer("other", Host.NODE1, 1, question, mixed);
    assertThat(broken()).containsExactly(Rule.MIXED_ANSWER);
  }

  @Test
  void anAnswerMustHaveRows() {
    answer("other", Host.NODE1, 1, Question.NEWEST, List.of());
    assertThat(broken()).containsExactly(Rule.MIXED_ANSWER);
  }

  @Test
  void whatWasSeenMustLast() {
    write(Host.NODE1, 5, 500);
    ledger.add(5L);
    read("other", Host.NODE1, 1, 5);
    ledger.removeLast();
    assertThat(broken()).containsExactly(Rule.MIXED_ANSWER);
    write(Host.NODE1, 6, 204);
    ledger.add(6L);
    assertThat(broken()).containsExactly(Rule.MIXED_ANSWER);
  }

  @Test
  void timeMustNotGoBackOnOneSocket() {
    read("other", Host.NODE1, 1, 4);
    read("other", Host.NODE1, 2, 3);
    assertThat(broken()).isEmpty();
    read("other", Host.NODE1, 2, 2);
    assertThat(broken()).containsExactly(Rule.TIME_GOES_BACK);
  }

  @Test
  void aClientMustReadItsOwnWrite() {
    write(Host.NODE1, 5, 204);
    ledger.add(5L);
    read(Host.NODE1.name(), Host.NODE1, 1, 4);
    assertThat(broken()).containsExactly(Rule.OWN_WRITE_UNSEEN);
  }

  @Test
  void anAnswerMayLagOnlyBriefly() {
    now += 3000;
    read("other", Host.NODE1, 1, 3);
    assertThat(broken()).isEmpty();
    now += 1000;
    read("other", Host.NODE1, 1, 3);
    assertThat(broken()).containsExactly(Rule.STALE_ANSWER);
  }

  @Test
  void readsMustGoOnWithoutTheWriter() {
    outages.add(new History.Outage(Fault.KILL_WRITER, now, now + 1000));
    assertThat(broken()).containsExactly(Rule.READS_STOP_WITH_THE_WRITER);
    Host.NODES.forEach(node -> read(node.name(), node, 1, 4));
    failedRead(Host.WRITER, Connection.UNSENT);
    assertThat(broken()).isEmpty();
    failedRead(Host.NODE2, 503);
    assertThat(broken()).containsExactly(Rule.READS_STOP_WITH_THE_WRITER);
  }

  @Test
  void aWriteNeedsAMajority() {
    outages.add(new History.Outage(Fault.KILL_NODE, now, now + 1000));
    write(Host.WRITER, 5, 204);
    ledger.add(5L);
    assertThat(broken()).isEmpty();
    outages.add(new History.Outage(Fault.KILL_TWO_NODES, outages.getFirst().from(), now + 1000));
    assertThat(broken()).containsExactly(Rule.WRITE_WITHOUT_MAJORITY);
  }

  @Test
  void aReadMayBeRefusedButMustNotCrash() {
    failedRead(Host.NODE1, 503);
    assertThat(broken()).isEmpty();
    failedRead(Host.NODE1, 500);
    assertThat(broken()).containsExactly(Rule.UNEXPECTED_STATUS);
  }

  @ParameterizedTest
  @ValueSource(classes = {History.Read.class, History.Write.class})
  void everyHostMustHaveServed(Class<?> kind) {
    calls.removeIf(call -> call.host() == Host.NODE2 && kind.isInstance(call));
    assertThat(broken()).contains(Rule.TOO_FEW_SUCCESSES);
  }

  private Set<Rule> broken() {
    return Checker.check(calls, outages, ledgers, 1).keySet();
  }

  private void write(Host host, long number, int status) {
    now += 10;
    calls.add(new History.Write(host.name(), host, now, now + 5, number, new Reply(1, status, "")));
  }

  private void read(String client, Host host, int socket, int version) {
    answer(client, host, socket, Question.NEWEST, right(Question.NEWEST, version));
  }

  private void answer(String client, Host host, int socket, Question question, List<String> rows) {
    now += 10;
    Reply reply = new Reply(socket, 200, "header\r\n" + String.join("\r\n", rows));
    calls.add(new History.Read(client, host, now, now + 5, question, "", reply));
  }

  private void failedRead(Host host, int status) {
    now += 10;
    Reply reply = new Reply(1, status, "");
    calls.add(new History.Read("other", host, now, now + 5, Question.CLOCKS, "", reply));
  }

  private List<String> right(Question question, int version) {
    Bank bank = new Bank();
    ledger.subList(0, version).forEach(bank::apply);
    return bank.answer(question);
  }
}
