package dev.kindred.store.constraint;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// What a [Name] stands for in one graph.
final class Meaning {
  private final VertexReader reader;
  private final @Nullable String local;
  private final long exact;
  private final Map<Long, Boolean> covered = new HashMap<>();
  private long @Nullable [] predicates;

  Meaning(Name name, VertexReader reader) {
    this.reader = reader;
    this.exact = reader.id(name.iri());
    this.local = exact == Dictionary.NONE ? name.local() : null;
  }

  boolean covers(long id) {
    return local == null ? id == exact : covered.computeIfAbsent(id, this::endsInLocalName);
  }

  long[] predicates() {
    if (predicates == null) {
      predicates = among(() -> Arrays.stream(reader.graph().predicates()));
    }
    return predicates;
  }

  long[] classes() {
    return among(() -> reader.sources(reader.id(Vocabulary.RDF_TYPE), Direction.BACKWARD));
  }

  private long[] among(Supplier<LongStream> all) {
    return local == null
        ? LongStream.of(exact).filter(id -> id != Dictionary.NONE).toArray()
        : all.get().filter(this::endsInLocalName).toArray();
  }

  private boolean endsInLocalName(long id) {
    return reader.term(id) instanceof Term.Iri(String iri)
        && Name.localPart(iri).equals(local)
        && !iri.startsWith(Vocabulary.OWN)
        && !iri.equals(Vocabulary.RDF_TYPE)
        && !iri.equals(Vocabulary.RDF_REIFIES);
  }
}
