package dev.kindred.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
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

  /// The same for the original generator's WatDiv at scale 100. A prefix tells predicates apart.
  private static final String WATDIV_100 =
      """
      Location=40153 age=50057 artist=1325 composer=428 conductor=442 description=1200
      familyName=69847 follows=3263715 friendOf=4456362 gender=59888 givenName=69847
      hasGenre=58695 hasReview=148594 hits=5000 homepage=11181 includes=90000 likes=112298
      makesPurchase=150000 movement=682 name=1200 offers=121782 opus=682 parentCountry=240
      performed_in=434 performer=423 price=240000 producer=844 purchaseDate=44964
      purchaseFor=150000 rating=150000 record_number=830 release=844 reviewer=150000
      s:actor=16558 s:aggregateRating=477 s:author=4040 s:award=468 s:birthDate=20056
      s:bookEdition=860 s:caption=2571 s:contactPoint=959 s:contentRating=7523
      s:contentSize=2518 s:datePublished=1195 s:description=15154 s:director=1317
      s:duration=465 s:editor=1660 s:eligibleQuantity=90000 s:eligibleRegion=183160
      s:email=91011 s:employee=1214 s:expires=1226 s:faxNumber=133 s:isbn=1726
      s:jobTitle=4897 s:keywords=7566 s:language=6115 s:legalName=136 s:nationality=19892
      s:numberOfPages=443 s:openingHours=941 s:paymentAccepted=691 s:priceValidUntil=18077
      s:printColumn=336 s:printEdition=336 s:printPage=344 s:printSection=344 s:producer=794
      s:publisher=1284 s:telephone=5760 s:text=7495 s:trailer=263 s:url=5000 s:wordCount=358
      serialNumber=90000 subscribes=149212 tag=146840 text=104869 title=44825 og:title=25000
      totalVotes=7488 userId=100000 validFrom=36027 validThrough=36096 Genre0=9 Genre1=3
      Genre10=8 Genre11=8 Genre12=12 Genre13=6 Genre14=7 Genre15=6 Genre16=7 Genre17=4
      Genre18=6 Genre19=8 Genre2=6 Genre20=8 Genre3=6 Genre4=10 Genre5=4 Genre6=9 Genre7=5
      Genre8=6 Genre9=7 ProductCategory0=855 ProductCategory1=1655 ProductCategory10=1776
      ProductCategory11=1654 ProductCategory12=1585 ProductCategory13=1585
      ProductCategory14=2509 ProductCategory2=1653 ProductCategory3=1726
      ProductCategory4=1635 ProductCategory5=1738 ProductCategory6=1628
      ProductCategory7=1626 ProductCategory8=1681 ProductCategory9=1694 Role0=58451
      Role1=31074 Role2=21346
      """;

  /// Counts terms by their bytes: decoding 25 million would be slow.
  private static final class Tally {
    private record Key(TermBuffer term) {
      @Override
      public boolean equals(Object other) {
        return other instanceof Key key && term.isSameAs(key.term);
      }

      @Override
      public int hashCode() {
        int length = term.length();
        return (length * 31 + term.bytes()[length - 1]) * 31 + term.bytes()[length - 2];
      }
    }

    private final Map<Key, long[]> counts = new HashMap<>();

    void add(TermBuffer term) {
      long[] count = counts.get(new Key(term));
      if (count == null) {
        count = new long[1];
        counts.put(new Key(new TermBuffer().set(term.toTerm())), count);
      }
      count[0]++;
    }
  }

  @Test
  void lubmIsWithinATenthOfTheOriginal() {
    assertWithinATenth(new LubmGenerator(), LUBM_100);
  }

  @Test
  void watDivIsWithinATenthOfTheOriginal() {
    assertWithinATenth(new WatDivGenerator(), WATDIV_100);
  }

  private static void assertWithinATenth(Generator generator, String original) {
    Tally predicates = new Tally();
    Tally classes = new Tally();
    TermBuffer type = new TermBuffer().set(new Term.Iri(Vocabulary.RDF_TYPE));
    generator.generate(
        100,
        0,
        (_, predicate, object, _) -> {
          if (predicate.isSameAs(type)) {
            classes.add(object);
          } else {
            predicates.add(predicate);
          }
        });
    Map<String, Long> counts = new HashMap<>();
    for (Tally tally : List.of(predicates, classes)) {
      tally.counts.forEach(
          (iri, count) -> counts.merge(localName(iri.term()), count[0], Long::sum));
    }
    for (String entry : original.strip().split("\\s+", -1)) {
      String[] parts = entry.split("=", -1);
      assertThat((double) counts.remove(parts[0]) / Long.parseLong(parts[1]))
          .as(entry)
          .isBetween(0.9, 1.1);
    }
    assertThat(counts).isEmpty();
  }

  @Test
  void aSeedDecidesTheGraph() {
    for (Generator generator :
        List.of(new LubmGenerator(), new WatDivGenerator(), new MessyGenerator())) {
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
    return (text.startsWith("http://schema.org/") ? "s:" : text.endsWith("ns#title") ? "og:" : "")
        + text.substring(Math.max(text.indexOf('#'), text.lastIndexOf('/')) + 1);
  }
}
