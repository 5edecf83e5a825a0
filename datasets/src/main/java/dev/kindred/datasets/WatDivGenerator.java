package dev.kindred.datasets;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.QuadSink;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Shops, products and users after WatDiv, the Waterloo SPARQL Diversity Test Suite. Each unit of
/// scale is about 110,000 triples. `watdiv.txt` has the schema.
public final class WatDivGenerator implements Generator {
  private static final String ENTITIES = "http://db.uwaterloo.ca/~galuc/wsdbm/";
  private static final Map<String, String> NAMESPACES =
      Map.of(
          "w",
          ENTITIES,
          "dc",
          "http://purl.org/dc/terms/",
          "foaf",
          "http://xmlns.com/foaf/",
          "gr",
          "http://purl.org/goodrelations/",
          "gn",
          "http://www.geonames.org/ontology#",
          "mo",
          "http://purl.org/ontology/mo/",
          "og",
          "http://ogp.me/ns#",
          "rev",
          "http://purl.org/stuff/rev#",
          "s",
          "http://schema.org/");
  private static final Map<String, Integer> FIXED =
      Map.of(
          "SubGenre",
          145,
          "Topic",
          250,
          "City",
          240,
          "Country",
          25,
          "Language",
          35,
          "AgeGroup",
          9,
          "Gender",
          2);
  private static final Map<String, Integer> SCALED =
      Map.of(
          "Product",
          250,
          "Retailer",
          12,
          "Offer",
          900,
          "Purchase",
          1500,
          "Website",
          50,
          "Review",
          1500,
          "User",
          1000);
  private static final List<Integer> SUBGENRES_OF_GENRES =
      List.of(9, 3, 6, 6, 10, 4, 9, 5, 6, 7, 8, 8, 12, 6, 7, 6, 7, 4, 6, 8, 8);

  /// The stretch of a thousand equal shares of the users that has each role. They overlap.
  private static final List<List<Integer>> ROLES =
      List.of(List.of(0, 585), List.of(525, 835), List.of(787, 1000));

  private static final List<String> SYLLABLES =
      List.of(
          "re", "ing", "con", "ter", "al", "mo", "ven", "dis", "pla", "tion", "or", "ly", "ex",
          "sur", "bi", "gan", "ful", "che", "wor", "ski");
  private static final int NAMES = 1780;

  /// A prime, by which counting steps through all the members of a class out of order.
  private static final long STRIDE = 1_000_000_007;

  @Override
  public void generate(int scale, long seed, QuadSink sink) {
    Writing writing = new Writing(scale, seed, new Triples(sink));
    Map<String, List<Writing.Rule>> rules = new LinkedHashMap<>();
    try (InputStream schema =
        Objects.requireNonNull(WatDivGenerator.class.getResourceAsStream("watdiv.txt"))) {
      new String(schema.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(line -> writing.new Rule(line.split("\\s+", -1)))
          .forEach(
              rule ->
                  rules.computeIfAbsent(rule.subjects.entity(), _ -> new ArrayList<>()).add(rule));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    rules.forEach(writing::entities);
  }

  /// The members of an entity, or those of them that have a class.
  private record Members(String entity, @Nullable String type) {
    static Members parse(String text) {
      String[] parts = text.split("/", 2);
      return new Members(parts[0], parts.length > 1 ? parts[1] : null);
    }
  }

  private static final class Writing {
    private final int scale;
    private final long seed;
    private final Triples triples;
    private final SplittableRandom random;

    Writing(int scale, long seed, Triples triples) {
      this.scale = scale;
      this.seed = seed;
      this.triples = triples;
      this.random = new SplittableRandom(seed);
    }

    void entities(String entity, List<Rule> rules) {
      for (long member = 0; member < size(entity); member++) {
        triples.about(ENTITIES + entity + member);
        List<String> types = types(entity, member);
        types.forEach(type -> triples.type(ENTITIES + type));
        boolean taken = false;
        for (Rule rule : rules) {
          taken =
              (rule.subjects.type() == null || types.contains(rule.subjects.type()))
                  && rule.write(taken);
        }
      }
    }

    private long size(String entity) {
      return FIXED.containsKey(entity)
          ? FIXED.get(entity)
          : (long) scale * SCALED.getOrDefault(entity, 0);
    }

    /// A member's classes follow from its number, so that nothing need be remembered.
    private List<String> types(String entity, long member) {
      return switch (entity) {
        case "Product" -> List.of("ProductCategory" + Math.min(14, (slot(member, 30) + 1) / 2));
        case "User" -> {
          int slot = slot(member, 1000);
          yield IntStream.range(0, ROLES.size())
              .filter(
                  role -> slot >= ROLES.get(role).getFirst() && slot < ROLES.get(role).getLast())
              .mapToObj(role -> "Role" + role)
              .toList();
        }
        case "SubGenre" ->
            List.of(
                "Genre"
                    + IntStream.range(0, SUBGENRES_OF_GENRES.size())
                        .flatMap(
                            genre ->
                                IntStream.generate(() -> genre)
                                    .limit(SUBGENRES_OF_GENRES.get(genre)))
                        .toArray()[slot(member, 145)]);
        default -> List.of();
      };
    }

    /// Deals each run of `slots` members to the slots, one to each.
    private int slot(long member, int slots) {
      return (int)
          ((member * STRIDE % slots * 131
                  + new SplittableRandom(seed + member / slots).nextInt(slots))
              % slots);
    }

    private String word(int number) {
      StringBuilder word = new StringBuilder();
      for (int rest = number + SYLLABLES.size(); rest > 0; rest /= SYLLABLES.size()) {
        word.append(SYLLABLES.get(rest % SYLLABLES.size()));
      }
      return word.toString();
    }

    /// One row of the schema. What chance gives too much or too little is carried over to the next
    /// subject, so that even a rare predicate has its share.
    private final class Rule {
      final Members subjects;
      private final String[] fields;
      private final TermBuffer predicate;
      private final double share;
      private final double degree;
      private double owedSubjects;
      private double owedObjects;
      private long owned;

      Rule(String[] fields) {
        String[] name = fields[1].split(":", 2);
        this.fields = fields;
        this.subjects = Members.parse(fields[0]);
        this.predicate = Triples.iri(NAMESPACES.get(name[0]) + name[1]);
        this.share = fields[2].equals("+") ? Double.NaN : Double.parseDouble(fields[2]);
        this.degree = Double.parseDouble(fields[3]);
      }

      /// Writes the current subject's objects if it gets any, and says whether it did.
      boolean write(boolean previousTaken) {
        owedSubjects += share;
        if (Double.isNaN(share)
            ? !previousTaken
            : share < 1 && random.nextDouble() >= share + (owedSubjects - share) / 4) {
          return false;
        }
        owedSubjects--;
        long count =
            degree == 1
                ? 1
                : Math.clamp(
                    Math.round(random.nextGaussian(degree, degree / 3) + owedObjects / 4),
                    1,
                    (long) Math.ceil(2 * degree));
        Set<Term> objects = new LinkedHashSet<>();
        for (long attempt = 0; objects.size() < count && attempt < 10 * count; attempt++) {
          object().ifPresent(objects::add);
        }
        owedObjects += degree - objects.size();
        objects.forEach(object -> triples.add(predicate, object));
        return true;
      }

      private Optional<Term> object() {
        String text =
            switch (fields[4]) {
              case "text" ->
                  random
                      .ints(1 + random.nextInt(22), 0, 60_000)
                      .mapToObj(Writing.this::word)
                      .collect(Collectors.joining(" "));
              case "name" -> word(random.nextInt(NAMES)).toUpperCase(Locale.ROOT);
              case "number" ->
                  Long.toString(
                      random.nextLong(Long.parseLong(fields[5]), Long.parseLong(fields[6]) + 1));
              case "date" ->
                  LocalDate.ofEpochDay(
                          random.nextLong(
                              LocalDate.parse(fields[5]).toEpochDay(),
                              LocalDate.parse(fields[6]).toEpochDay()))
                      .toString();
              default -> null;
            };
        return text == null
            ? member(Members.parse(fields[5]))
            : Optional.of(Term.Literal.string(text));
      }

      private Optional<Term> member(Members members) {
        long size = size(members.entity());
        long member;
        do {
          member =
              switch (fields[4]) {
                case "zipf" -> (long) Math.pow(size + 1.0, random.nextDouble()) - 1;
                case "normal" ->
                    Math.clamp((long) random.nextGaussian(size / 2.0, size / 6.0), 0, size - 1);
                case "own" -> owned < size ? owned++ * STRIDE % size : -1;
                default -> random.nextLong(size);
              };
        } while (members.type() != null
            && !types(members.entity(), member).contains(members.type()));
        return member < 0
            ? Optional.empty()
            : Optional.of(new Term.Iri(ENTITIES + members.entity() + member));
      }
    }
  }
}
