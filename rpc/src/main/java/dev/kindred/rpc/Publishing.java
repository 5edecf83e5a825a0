package dev.kindred.rpc;

import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.replica.Heartbeat;
import dev.kindred.rpc.replica.Journal;
import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/// The steps of a publish, as the node that is sent the files takes them. Until the last of them no
/// query reads the new generation.
public final class Publishing {
  private final Holdings own;
  private final Shelf shelf;
  private final Router router;

  Publishing(Holdings own, Router router) {
    this.own = own;
    this.shelf = own.shelf();
    this.router = router;
  }

  /// Streams a generation's catalog to every member. It comes before the partitions.
  ///
  /// @param byWriter whether the cluster's own writer sends it, who will switch to it by itself
  public void putCatalog(long generation, boolean byWriter, InputStream file) throws IOException {
    requireNew(generation);
    if (!byWriter) {
      requireNoWriter();
    }
    requireMajority();
    put(router.topology().members(), generation, Shelf.CATALOG, file);
  }

  /// Streams a partition to its owner and its backups.
  public void putPartition(long generation, int partition, InputStream file) throws IOException {
    Catalog catalog = shelf.held(generation).catalog();
    if (partition >= catalog.partitioning().partitions()) {
      throw new KindredException("The generation has no partition " + partition);
    }
    put(router.topology().owners(partition, catalog.backups()), generation, partition, file);
  }

  /// Refuses a generation unless each of its partitions has all of its copies.
  public void check(long generation) {
    requireNew(generation);
    Catalog catalog = shelf.held(generation).catalog();
    List<Member> members = router.topology().members();
    for (int partition = 0; partition < catalog.partitioning().partitions(); partition++) {
      int number = partition;
      if (members.stream()
              .filter(
                  member ->
                      router.answers(member) && router.status(member).holds(generation, number))
              .count()
          < Math.min(members.size(), catalog.backups() + 1)) {
        throw new UnavailableException(
            "Partition " + partition + " lacks a copy, because a node came or went. Publish again");
      }
    }
  }

  /// Has the cluster serve a generation in place of all that it had, if a majority agrees. A member
  /// that is not reached follows by itself.
  public void commit(long generation) {
    check(generation);
    requireNoWriter();
    requireMajority();
    long term = Standing.nextTerm(router.standings());
    Encoder claim = Call.CLAIM.about(0);
    new Heartbeat(term, ThreadLocalRandom.current().nextLong(), "", "", false).write(claim);
    List<Standing> granted =
        router.tellAll(claim).stream().filter(Decoder::flag).map(Standing::read).toList();
    if (!Standing.isMajority(granted, _ -> true)) {
      throw new UnavailableException(
          "No majority has agreed, because a node has gone or another publish has come. Publish again");
    }
    Version version = Standing.furthest(granted).logged().firstOf(term);
    List<Standing> taken = new ArrayList<>();
    for (Decoder reply :
        router.tellAll(
            Journal.ofPublished(version, generation).piece(0).write(Call.APPEND.about(0)))) {
      int _ = reply.count();
      taken.add(Standing.read(reply));
    }
    if (!Standing.isMajority(taken, each -> each.confirms(version, term))) {
      throw new UnavailableException(
          "No majority has confirmed the new generation, which may yet come to be served. Publish again");
    }
    if (taken.size() < own.allegiance().roster().members().size()) {
      // A member that was not reached may serve the old generation until its lease runs out.
      LockSupport.parkNanos(Lease.NANOS);
    }
    router.refresh();
  }

  private void requireMajority() {
    Set<String> present = Standing.identities(router.standings(), _ -> true);
    Roster roster = Standing.rosterOf(router.standings());
    if (!roster.hasMajority(present)) {
      throw new UnavailableException("A publish needs a majority. " + roster.shortage(present));
    }
  }

  private void requireNoWriter() {
    for (Standing member : router.standings()) {
      if (member.writer() != null) {
        throw new KindredException(member.writer().precedence());
      }
    }
  }

  /// Frees the space of a generation that will not be committed.
  public void abandon(long generation) {
    requireNew(generation);
    router.tellAll(Call.ABANDON.about(generation));
  }

  private void requireNew(long generation) {
    router.refresh();
    if (router.topology().members().stream()
        .anyMatch(member -> router.status(member).served() >= generation)) {
      throw new KindredException("The cluster already serves this generation or a later one");
    }
  }

  private void put(List<Member> members, long generation, int part, InputStream file)
      throws IOException {
    long offset = 0;
    byte[] chunk;
    do {
      chunk = file.readNBytes(Shelf.CHUNK_BYTES);
      Encoder message =
          Call.PUT.about(generation).number(part).number(offset).bytes(chunk, chunk.length);
      members.stream()
          .collect(Collectors.toMap(member -> member, member -> router.call(member, message)))
          .forEach(router::require);
      offset += chunk.length;
    } while (chunk.length > 0);
  }
}
