package dev.kindred.rpc;

import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.replica.Edition;
import dev.kindred.rpc.replica.Journal;
import dev.kindred.rpc.replica.Replica;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Encoder;
import java.io.IOException;
import java.util.Comparator;
import java.util.Optional;

/// Fetches from the other nodes the commits that this one has missed, so that it needs no writer to
/// become current.
record CatchUp(Holdings own, Router router, Rebalancer rebalancer) {
  void pass() throws IOException {
    Optional<Member> furthest =
        router.answering().stream()
            .max(Comparator.comparing(member -> router.status(member).standing().logged()));
    if (furthest.isPresent()) {
      fetchJournal(furthest.get());
    }
    long generation = own.replica().edition().generation();
    Optional<Member> holder =
        router.answering().stream()
            .filter(member -> router.status(member).holds(generation, Shelf.CATALOG))
            .findFirst();
    if (holder.isPresent() && !own.shelf().generations().containsKey(generation)) {
      rebalancer.fetch(holder.get(), generation, Shelf.CATALOG);
    }
    own.replica().show();
  }

  private void fetchJournal(Member source) {
    Replica replica = own.replica();
    Version goal = router.status(source).standing().logged();
    Edition edition = replica.edition();
    int offset = replica.bytes();
    while (replica.version().isBefore(goal)) {
      Encoder request = Call.JOURNAL.about(0);
      edition.write(request);
      Journal.Piece piece =
          Journal.Piece.read(router.require(source, router.call(source, request.number(offset))));
      edition = piece.edition();
      offset = replica.take(piece);
      if (offset <= piece.offset()) {
        return;
      }
    }
  }
}
