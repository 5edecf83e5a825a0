package dev.kindred.rpc;

import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;

/// The steps of a publish, as the node that is sent the files takes them. Until the last of them no
/// query reads the new generation.
public final class Publishing {
  private final Shelf shelf;
  private final Router router;

  Publishing(Shelf shelf, Router router) {
    this.shelf = shelf;
    this.router = router;
  }

  /// Streams a generation's catalog to every member. It comes before the partitions.
  public void putCatalog(long generation, InputStream file) throws IOException {
    requireNew(generation);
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

  /// Has every member serve a generation, if each partition has all of its copies. Once one member
  /// does, any that is not reached follows by itself.
  public void commit(long generation) {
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
    Member self = members.stream().filter(Member::isLocal).findFirst().orElseThrow();
    router.require(self, router.call(self, Call.SERVE.about(generation)));
    router.tellAll(Call.SERVE.about(generation));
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
