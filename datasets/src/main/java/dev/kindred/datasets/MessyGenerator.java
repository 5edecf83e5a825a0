package dev.kindred.datasets;

import dev.kindred.store.QuadSink;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/// A graph shaped like DBpedia, to show how the optimizer copes without a tidy schema. Each unit of
/// scale is about 100,000 triples.
///
/// An entity fills in part of one of many templates, each with predicates of its own. Templates and
/// the targets of links are chosen by power laws. Few entities have types, in many combinations.
/// From scale 100 up there are 14,000 predicates and 50,000 combinations of types.
public final class MessyGenerator implements Generator {
  private static final String BASE = "http://example.org/messy/";
  private static final int ENTITIES_PER_SCALE = 12_000;
  private static final int TEMPLATES = 1999;
  private static final int FIELDS = 7;
  private static final int COMBINATIONS = 50_000;
  private static final int CLASSES = 400;
  private static final double TYPED_SHARE = 0.15;
  private static final List<String> LANGUAGES =
      List.of("en", "de", "fr", "es", "ja", "ru", "pt-BR", "ar");

  @Override
  public void generate(int scale, long seed, QuadSink sink) {
    new Writing(new Triples(sink), new SplittableRandom(seed), (long) scale * ENTITIES_PER_SCALE)
        .all();
  }

  private static final class Writing {
    private final Triples triples;
    private final SplittableRandom random;
    private final long entities;
    private final Map<String, TermBuffer> predicates = new HashMap<>();
    private long typed;

    Writing(Triples triples, SplittableRandom random, long entities) {
      this.triples = triples;
      this.random = random;
      this.entities = entities;
    }

    void all() {
      for (long entity = 0; entity < entities; entity++) {
        triples.about(entity(entity));
        int template = (int) skewed(TEMPLATES);
        if (random.nextDouble() < TYPED_SHARE) {
          types(template);
        }
        common(entity);
        for (int field = 0; field < FIELDS; field++) {
          if (random.nextDouble() < 0.9 - 0.1 * field) {
            triples.add(
                predicate("property/t" + template + "f" + field), value(template * FIELDS + field));
          }
        }
      }
    }

    /// A class, its superclass and perhaps a category. Every third takes the next combination in
    /// turn.
    private void types(int template) {
      long combination = typed++ % 3 == 0 ? typed / 3 % COMBINATIONS : template % CLASSES;
      triples.type(BASE + "ontology/Class" + combination % CLASSES);
      triples.type(BASE + "ontology/Group" + combination % CLASSES % 20);
      if (combination >= CLASSES) {
        triples.type(BASE + "ontology/Category" + combination / CLASSES);
      }
    }

    private void common(long entity) {
      if (random.nextDouble() < 0.8) {
        triples.add(
            predicate("ontology/label"), Term.Literal.tagged("Entity " + entity, language()));
      }
      // Most entities have few links, and a few have thousands.
      for (long link = (long) Math.min(5000, 0.7 / Math.pow(1 - random.nextDouble(), 0.65));
          link > 0;
          link--) {
        triples.link(predicate("ontology/linksTo"), entity(skewed(entities)));
      }
      if (random.nextDouble() < 0.4) {
        triples.link(predicate("ontology/subject"), entity(skewed(entities / 50) * 50));
      }
      if (random.nextDouble() < 0.3) {
        triples.add(
            predicate("ontology/revision"), Term.Literal.integer(random.nextInt(1_000_000)));
      }
      if (random.nextDouble() < 0.1) {
        triples.link(predicate("ontology/redirectsTo"), entity(random.nextLong(entities)));
      }
      if (random.nextDouble() < 0.1) {
        triples.add(
            predicate("ontology/modified"),
            Term.Literal.typed(date() + "T12:00:00Z", Vocabulary.XSD_DATE_TIME));
      }
    }

    /// A value of the field's own sort, but now and then of another, as in real infoboxes.
    private Term value(int field) {
      return switch ((random.nextInt(30) == 0 ? random.nextInt(9) : field) % 9) {
        case 0, 1, 2 -> new Term.Iri(entity((skewed(entities) + 97L * field) % entities));
        case 3 -> Term.Literal.integer(skewed(10_000_000));
        case 4 ->
            Term.Literal.typed(
                BigDecimal.valueOf(skewed(1_000_000), 2).toPlainString(), Vocabulary.XSD_DECIMAL);
        case 5 ->
            Term.Literal.typed(
                random.nextInt(1, 10) + "." + random.nextInt(1000) + "E" + random.nextInt(9),
                Vocabulary.XSD_DOUBLE);
        case 6 -> Term.Literal.typed(date(), Vocabulary.XSD_DATE);
        case 7 -> Term.Literal.tagged("phrase " + skewed(entities), language());
        default -> Term.Literal.string("code " + skewed(entities));
      };
    }

    private String date() {
      return LocalDate.of(2020, 1, 1).minusDays(random.nextInt(80_000)).toString();
    }

    private String language() {
      return LANGUAGES.get((int) skewed(LANGUAGES.size()));
    }

    /// A number below `limit`, with a chance that falls as its inverse.
    private long skewed(long limit) {
      return Math.min(limit - 1, (long) Math.pow(limit + 1.0, random.nextDouble()) - 1);
    }

    private TermBuffer predicate(String name) {
      return predicates.computeIfAbsent(name, _ -> Triples.iri(BASE + name));
    }

    private static String entity(long number) {
      return BASE + "resource/E" + number;
    }
  }
}
