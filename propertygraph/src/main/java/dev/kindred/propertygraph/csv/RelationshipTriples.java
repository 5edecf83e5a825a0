package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Spelling;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.load.TripleBag;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.List;

/// Adds the triples of the relationships in a bag, on one thread. They are those that
/// [Mapping#addRelationship] gives for the same relationships in the order of the files.
final class RelationshipTriples implements TripleBag.Visitor {
  private final ImportContext context;
  private final NumberedLoad.Sink sink;
  private final Spelling spelling = new Spelling();
  private final TermBuffer[] parts = {new TermBuffer(), new TermBuffer(), new TermBuffer()};
  private final int[] partNumbers = {TermBatch.NONE, TermBatch.NONE, TermBatch.NONE};
  private final TermBuffer triple = new TermBuffer();
  private final TermBuffer name = new TermBuffer();
  private int reifies = TermBatch.NONE;
  private int markedType = TermBatch.NONE;

  /// The number of the triple term of the latest row that needed one.
  private int tripleNumber;

  RelationshipTriples(ImportContext context) {
    this.context = context;
    this.sink = context.load.sink();
  }

  @Override
  public void visit(int[] row, int repeat, int count, TripleBag.Terms terms) {
    boolean isParallel = repeat > 0;
    if (repeat == 0) {
      sink.add(row[TripleBag.SUBJECT], row[TripleBag.PREDICATE], row[TripleBag.OBJECT]);
      boolean needsReifier = count > 1 || row[TripleBag.COUNT] > 0;
      boolean mayBeStored =
          context.addsToStored
              && !context.imported.get(row[TripleBag.SUBJECT])
              && !context.imported.get(row[TripleBag.OBJECT]);
      if (!needsReifier && !mayBeStored) {
        return;
      }
      spellTriple(row, terms);
      List<Relationship> stored =
          mayBeStored ? context.stored.existing((Term.TripleTerm) triple.toTerm()) : List.of();
      isParallel = !stored.isEmpty();
      if (!needsReifier && !isParallel) {
        return;
      }
      context.requireWithinLimit(triple);
      tripleNumber =
          sink.addUniqueTriple(
              row[TripleBag.SUBJECT], row[TripleBag.PREDICATE], row[TripleBag.OBJECT], triple);
      for (int index = 0; index < stored.size(); index++) {
        reify(sink.intern(name.set(Mapping.reifier(stored.get(index)))));
      }
    }
    addReifier(row, isParallel);
  }

  private void spellTriple(int[] row, TripleBag.Terms terms) {
    triple.start(TermBuffer.TRIPLE);
    for (int part = 0; part < parts.length; part++) {
      if (partNumbers[part] != row[part]) {
        terms.read(row[part], parts[part]);
        partNumbers[part] = row[part];
      }
      triple.appendPart(parts[part]);
    }
  }

  private void addReifier(int[] row, boolean isParallel) {
    if (isParallel) {
      mark(row[TripleBag.PREDICATE]);
      spelling.newParallel(name);
    } else {
      spelling.reifier(triple, name);
    }
    int reifier = sink.addUnique(name);
    reify(reifier);
    for (int at = TripleBag.FURTHER; at < TripleBag.FURTHER + row[TripleBag.COUNT]; at += 2) {
      sink.add(reifier, row[at], row[at + 1]);
    }
  }

  private void reify(int reifier) {
    if (reifies == TermBatch.NONE) {
      reifies = intern(Mapping.REIFIES);
    }
    sink.add(reifier, reifies, tripleNumber);
  }

  private void mark(int type) {
    if (type != markedType) {
      sink.add(type, intern(Mapping.HAS_PARALLELS), intern(Term.TRUE));
      markedType = type;
    }
  }

  private int intern(Term term) {
    return sink.intern(new TermBuffer().set(term));
  }
}
