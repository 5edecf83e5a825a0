package dev.kindred.rpc;

import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.replica.Allegiance;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.store.KindredException;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/// Keeps the roster. Every node adopts the newest that it sees, and the one that has been in the
/// cluster longest adds those who have joined.
final class Steward {
  private final Allegiance allegiance;
  private final Router router;

  /// The change that a majority is known to have, and the newest version at that time.
  private Roster announced = Roster.NONE;

  private Version floor = Version.NONE;

  Steward(Allegiance allegiance, Router router) {
    this.allegiance = allegiance;
    this.router = router;
  }

  synchronized void pass() {
    allegiance.adopt(Standing.rosterOf(router.standings()));
    if (router.topology().members().getFirst().isLocal()) {
      enrol();
      finishChange();
    }
  }

  /// Takes a member that is gone for good off the roster, on the word of whoever runs the cluster.
  synchronized void forget(String name) {
    router.refresh();
    allegiance.adopt(Standing.rosterOf(router.standings()));
    Roster roster = allegiance.roster();
    Set<String> present = router.topology().identities();
    List<String> absent = roster.namesWithout(present);
    if (!absent.contains(name)) {
      throw new KindredException(
          "Only a member that has left can be forgotten, and "
              + (absent.isEmpty() ? "none has" : "those are " + String.join(", ", absent)));
    }
    SortedMap<String, String> next = new TreeMap<>(roster.members());
    next.entrySet()
        .removeIf(each -> each.getValue().equals(name) && !present.contains(each.getKey()));
    announce(
        hasMajority(roster) && !roster.isChanging()
            ? roster.changingTo(next)
            : roster.settledOn(next));
    finishChange();
  }

  private void enrol() {
    Roster roster = allegiance.roster();
    List<Member> answering = router.answering();
    SortedMap<String, String> next = new TreeMap<>(roster.members());
    for (Member member : answering) {
      // A node with a new folder takes the place of the one that had its address.
      next.values().removeIf(member.name()::equals);
      next.put(member.identity(), member.name());
    }
    if (next.equals(roster.members()) || roster.isChanging()) {
      return;
    }
    if (roster.members().isEmpty()) {
      if (answering.size() == router.topology().members().size()) {
        announce(roster.settledOn(next));
      }
    } else if (hasMajority(roster)) {
      announce(roster.changingTo(next));
    } else if (roster.members().size() == 2) {
      // Each of two has every write, so one is enough to take in the other's successor.
      next.keySet().retainAll(roster.members().keySet());
      if (next.size() == 1) {
        announce(roster.settledOn(next));
      }
    }
  }

  /// Lets the former members go, once the new ones have all that was written without them.
  private void finishChange() {
    Roster roster = allegiance.roster();
    List<Standing> standings = router.standings();
    if (!roster.isChanging()
        || !roster.hasMajority(
            Standing.identities(standings, each -> each.roster().equals(roster)))) {
      return;
    }
    if (!announced.equals(roster)) {
      announced = roster;
      floor = Standing.furthest(standings).logged();
    }
    if (roster.hasMajority(
        Standing.identities(standings, each -> !each.logged().isBefore(floor)))) {
      announce(roster.settledOn(roster.members()));
    }
  }

  private boolean hasMajority(Roster roster) {
    return roster.hasMajority(Standing.identities(router.standings(), _ -> true));
  }

  private void announce(Roster roster) {
    allegiance.adopt(roster);
    Encoder message = Call.ROSTER.about(0);
    roster.write(message);
    router.tellAll(message);
    router.refresh();
  }
}
