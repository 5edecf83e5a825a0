package dev.kindred.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class GeneratorsTest {
  /// The triples of each predicate and the members of each class in the original generator's
  /// LUBM-100, without duplicates.
  private static final String LUBM_100 =
      """
      advisor=411501 doctoralDegreeFrom=72302 emailAddress=1120834 headOf=2007
      mastersDegreeFrom=72302 memberOf=1048532 name=2148830 publicationAuthor=1442184
      researchInterest=60268 subOrganizationOf=32043 takesCourse=2894749 teacherOf=217148
      teachingAssistantOf=55994 telephone=1120834 undergraduateDegreeFrom=324864 worksFor=72302
      AssistantProfessor=19088 AssociateProfessor=24036 Course=108634 Department=2007
      FullProfessor=17144 GraduateCourse=108514 GraduateStudent=252562 Lecturer=12034
      Publication=808741 ResearchAssistant=72927 ResearchGroup=30036 TeachingAssistant=55994
      UndergraduateStudent=795970 University=1000
      """;

  @Test
  void lubmIsWithinATenthOfTheOriginal() {
    Map<String, Long> counts = new HashMap<>();
    new LubmGenerator()
        .generate(
            100,
            0,
            (_, predicate, object, _) -> {
              String name = localName(predicate);
              counts.merge(name.equals("type") ? localName(object) : name, 1L, Long::sum);
            });
    for (String entry : LUBM_100.strip().split("\\s+", -1)) {
      String[] parts = entry.split("=", -1);
      assertThat((double) counts.remove(parts[0]) / Long.parseLong(parts[1]))
          .as(entry)
          .isBetween(0.9, 1.1);
    }
    assertThat(counts).isEmpty();
  }

  @Test
  void aSeedDecidesTheGraph() {
    for (Generator generator : List.of(new LubmGenerator(), new MessyGenerator())) {
      assertThat(checksum(generator, 1))
          .isEqualTo(checksum(generator, 1))
          .isNotEqualTo(checksum(generator, 2));
    }
  }

  @Test
  void messyIsMostlyUntypedAndHasThousandsOfPredicates() {
    Set<Term> subjects = new HashSet<>();
    Set<Term> typed = new HashSet<>();
    Set<Term> predicates = new HashSet<>();
    new MessyGenerator()
        .generate(
            3,
            0,
            (subject, predicate, _, _) -> {
              (localName(predicate).equals("type") ? typed : subjects).add(subject.toTerm());
              predicates.add(predicate.toTerm());
            });
    assertThat((double) typed.size() / subjects.size()).isBetween(0.14, 0.16);
    assertThat(predicates).hasSizeBetween(10_000, 14_000);
  }

  private static long checksum(Generator generator, long seed) {
    CRC32C checksum = new CRC32C();
    generator.generate(
        1,
        seed,
        (subject, predicate, object, _) ->
            List.of(subject, predicate, object)
                .forEach(term -> checksum.update(term.bytes(), 0, term.length())));
    return checksum.getValue();
  }

  private static String localName(TermBuffer iri) {
    String text = ((Term.Iri) iri.toTerm()).value();
    return text.substring(text.indexOf('#') + 1);
  }
}
