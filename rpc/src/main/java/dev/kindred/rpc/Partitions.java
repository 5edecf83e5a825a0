package dev.kindred.rpc;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.program.PartitionedGraph;
import dev.kindred.engine.program.Segment;
import dev.kindred.rpc.members.Membership;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.rpc.wire.SegmentCodec;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.KindredException;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.generation.Partition;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// One generation's partitions, wherever they are held.
record Partitions(
    Catalog catalog, Shelf shelf, Versions versions, Router router, Membership membership) {
  /// How a job ended.
  private enum Ending {
    DONE,
    /// The rows that came out are too many, a function failed on one, or the owner lacks the
    /// version. The sender runs it.
    DECLINED,
    UNAVAILABLE,
    FAILED
  }

  /// A read that was sent, and its answer.
  record Answered<Q, T>(Q read, T answer) {}

  BitSet all() {
    BitSet all = new BitSet();
    all.set(0, catalog.partitioning().partitions());
    return all;
  }

  /// The partitions of those of some numbers that are ids.
  BitSet of(long[] ids, int count) {
    BitSet partitions = new BitSet();
    for (int index = 0; index < count; index++) {
      if (catalog.partitioning().isId(ids[index])) {
        partitions.set(catalog.partitioning().partitionOf(ids[index]));
      }
    }
    return partitions;
  }

  /// The places of those of some numbers that are ids in some partitions.
  int[] within(BitSet partitions, long[] ids, int count) {
    Partitioning layout = catalog.partitioning();
    int[] places = new int[count];
    int size = 0;
    for (int index = 0; index < count; index++) {
      places[size] = index;
      size += layout.isId(ids[index]) && partitions.get(layout.partitionOf(ids[index])) ? 1 : 0;
    }
    return Arrays.copyOf(places, size);
  }

  /// A partition's file, if this node has a copy.
  @Nullable Partition here(int partition) {
    Shelf.Held held = shelf.generations().get(catalog.generation());
    return held == null ? null : held.partitions().get(partition);
  }

  /// Asks the holders of some partitions, each the read that `maker` makes of its share. Any copy
  /// that is here is read here.
  <T, Q extends Read<T>> List<Answered<Q, T>> ask(BitSet partitions, Function<BitSet, Q> maker) {
    BitSet far = new BitSet();
    BitSet near = new BitSet();
    for (int number = partitions.nextSetBit(0);
        number >= 0;
        number = partitions.nextSetBit(number + 1)) {
      (here(number) == null ? far : near).set(number);
    }
    List<Answered<Q, T>> answers = new ArrayList<>();
    if (!near.isEmpty()) {
      try {
        Q read = maker.apply(near);
        answers.add(new Answered<>(read, read.answer(shelf.held(catalog.generation()))));
      } catch (UnavailableException | DamagedStoreException _) {
        // It has just moved away, or another copy may be whole.
        far.or(near);
      }
    }
    if (!far.isEmpty()) {
      answers.addAll(askHolders(far, maker));
    }
    return answers;
  }

  private <T, Q extends Read<T>> List<Answered<Q, T>> askHolders(
      BitSet partitions, Function<BitSet, Q> maker) {
    return router.scatter(
        catalog,
        partitions,
        (member, share) -> {
          Q read = maker.apply(share);
          if (member.isLocal()) {
            return CompletableFuture.supplyAsync(
                () -> new Answered<>(read, read.answer(shelf.held(catalog.generation()))),
                Runnable::run);
          }
          Encoder message = Call.READ.about(catalog.generation());
          read.write(message);
          return router
              .call(member, message)
              .thenApply(reply -> new Answered<>(read, read.readAnswer(reply)));
        },
        () -> {});
  }

  /// Has each row's owner run a segment on it. Each pivot must be an id of this generation.
  @SuppressWarnings("FutureReturnValueIgnored") // It only passes cancelling on.
  List<PartitionedGraph.Share> migrate(
      Graph graph, Segment segment, RowBlock rows, QueryControl control) {
    long[] pivots = rows.columns()[segment.inputs().indexOf(segment.pivot())];
    return router.scatter(
        catalog,
        of(pivots, rows.size()),
        (member, share) -> {
          RowBlock own = rows.select(within(share, pivots, rows.size()));
          if (member.isLocal()) {
            return CompletableFuture.completedFuture(
                new PartitionedGraph.Share(own, segment.run(graph, own, control).orElse(null)));
          }
          Encoder request = new Encoder().number(catalog.generation());
          request.optional(
              graph instanceof DeltaGraph ? versions.nameOf(graph) : null,
              name -> name.write(request));
          SegmentCodec.write(segment, request);
          CompletableFuture<byte[]> job = membership.submit(member, request.rows(own).toBytes());
          CompletableFuture<PartitionedGraph.Share> reply =
              job.thenApply(bytes -> new PartitionedGraph.Share(own, outcome(new Decoder(bytes))));
          reply.whenComplete((_, _) -> job.cancel(false));
          return reply;
        },
        control::checkCancelled);
  }

  /// Runs a job that [#migrate] has sent, on the generation or the version that it names.
  static byte[] runJob(byte[] request, Versions versions, QueryControl control) {
    Decoder in = new Decoder(request);
    try {
      long generation = in.number();
      Version version = in.optional(() -> Version.read(in));
      Optional<Graph> named =
          version == null ? Optional.of(versions.generation(generation)) : versions.named(version);
      return named
          .flatMap(graph -> SegmentCodec.read(in, graph).run(graph, in.rows(), control))
          .map(outcome -> SegmentCodec.write(outcome, new Encoder().choice(Ending.DONE)))
          .orElseGet(() -> new Encoder().choice(Ending.DECLINED))
          .toBytes();
    } catch (UnavailableException e) {
      return new Encoder()
          .choice(Ending.UNAVAILABLE)
          .text(String.valueOf(e.getMessage()))
          .toBytes();
    } catch (KindredException _) {
      return new Encoder().choice(Ending.DECLINED).toBytes();
    } catch (RuntimeException e) {
      return new Encoder().choice(Ending.FAILED).text(e.toString()).toBytes();
    }
  }

  private static Segment.@Nullable Outcome outcome(Decoder in) {
    return switch (in.choice(Ending.values())) {
      case DONE -> SegmentCodec.readOutcome(in);
      case DECLINED -> null;
      case UNAVAILABLE -> throw new UnavailableException(in.text());
      case FAILED -> throw new Router.JobFailedException(in.text());
    };
  }
}
