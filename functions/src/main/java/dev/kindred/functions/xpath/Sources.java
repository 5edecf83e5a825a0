package dev.kindred.functions.xpath;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.store.term.Term;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/// The functions without arguments.
public final class Sources {
  private Sources() {}

  /// A label that no blank node of any store or other result has.
  public static String freshLabel() {
    UUID random = UUID.randomUUID();
    return "n"
        + Long.toUnsignedString(random.getMostSignificantBits(), 36)
        + Long.toUnsignedString(random.getLeastSignificantBits(), 36);
  }

  static Term apply(Builtin function, Evaluation evaluation) {
    return switch (function) {
      case NOW -> Moment.of(evaluation.now()).toLiteral();
      case RAND -> new Numeric.OfDouble(ThreadLocalRandom.current().nextDouble()).toLiteral();
      case UUID -> new Term.Iri("urn:uuid:" + UUID.randomUUID());
      case STRUUID -> Term.Literal.string(UUID.randomUUID().toString());
      case BNODE -> new Term.BlankNode(freshLabel());
      default -> throw function.misplaced();
    };
  }
}
