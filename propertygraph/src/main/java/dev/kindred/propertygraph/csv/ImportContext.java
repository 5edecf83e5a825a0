package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.graph.Spelling;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/// What all the threads of an import share. They change it only in a chunk's turn.
final class ImportContext {
  final NumberedLoad load;
  final ImportOptions options;
  final PropertyGraph stored;
  final boolean addsToStored;

  /// The numbers of the terms that are nodes with ids from this import.
  final BitSet imported = new BitSet();

  /// The type of each space's ids, so that relationships spell them as their nodes did.
  final Map<String, FieldType> idTypes = new HashMap<>();

  final AtomicLong nodes = new AtomicLong();
  final AtomicLong relationships = new AtomicLong();
  final AtomicLong skipped = new AtomicLong();

  private final int maxTermBytes;
  private final Consumer<String> onSkip;

  ImportContext(
      NumberedLoad load, ImportOptions options, TermCheck limits, Consumer<String> onSkip) {
    this.load = load;
    this.options = options;
    this.stored = new PropertyGraph(new Schema(load.base()));
    this.addsToStored = load.base().quadCount() > 0;
    this.maxTermBytes = limits.maxTermBytes();
    this.onSkip = onSkip;
  }

  /// Tests, on one thread, whether the store had a node before.
  Predicate<TermBuffer> storedNodeTest() {
    if (!addsToStored) {
      return _ -> false;
    }
    LongPredicate isNode = stored.nodeTest();
    return term -> {
      long id = load.base().dictionary().find(term);
      return id != Dictionary.NONE && isNode.test(id);
    };
  }

  void requireWithinLimit(TermBuffer term) {
    if (term.length() - 1 > maxTermBytes) {
      throw TermCheck.tooLong(maxTermBytes);
    }
  }

  /// The number of a label's, a type's or a key's IRI.
  int number(Term.Iri name, NumberedLoad.Sink sink) {
    if (Spelling.isReifier(name)) {
      throw new IllegalArgumentException(name + " names a relationship, and nothing else");
    }
    TermBuffer term = new TermBuffer().set(name);
    requireWithinLimit(term);
    return sink.intern(term);
  }

  /// Leaves a row out if a flag allows that, and otherwise ends the chunk's rows before it.
  void skipOrRefuse(ImportOptions.Flag flag, Chunk chunk, int row, String cause) {
    if (!options.has(flag)) {
      chunk.fail(row, cause);
    } else if (skipped.get() >= options.badTolerance()) {
      chunk.fail(
          row,
          cause + ", and --bad-tolerance allows only " + options.badTolerance() + " such rows");
    } else {
      skipped.incrementAndGet();
      onSkip.accept(chunk.describe(row, cause));
    }
  }
}
