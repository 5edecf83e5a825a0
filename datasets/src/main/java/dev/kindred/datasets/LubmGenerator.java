package dev.kindred.datasets;

import dev.kindred.store.QuadSink;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Universities after the published profile of LUBM, the Lehigh University Benchmark by Guo, Pan
/// and Heflin. The scale is the number of universities, each of about 134,000 triples.
public final class LubmGenerator implements Generator {
  public static final String ONTOLOGY = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#";

  /// Degrees come from this many universities, whatever the scale.
  private static final int ALMA_MATERS = 1000;

  private static final int RESEARCH_AREAS = 30;

  private enum Rank {
    FULL("FullProfessor", 7, 10, 15, 20),
    ASSOCIATE("AssociateProfessor", 10, 14, 10, 18),
    ASSISTANT("AssistantProfessor", 8, 11, 5, 10),
    LECTURER("Lecturer", 5, 7, 0, 5);

    private final String title;
    private final int fewest;
    private final int most;
    private final int fewestPapers;
    private final int mostPapers;

    Rank(String title, int fewest, int most, int fewestPapers, int mostPapers) {
      this.title = title;
      this.fewest = fewest;
      this.most = most;
      this.fewestPapers = fewestPapers;
      this.mostPapers = mostPapers;
    }
  }

  @Override
  public void generate(int scale, long seed, QuadSink sink) {
    Writing writing = new Writing(new Triples(sink), new SplittableRandom(seed));
    for (int university = 0; university < scale; university++) {
      writing.university(university);
    }
  }

  private static final class Writing {
    private final Triples triples;
    private final SplittableRandom random;
    private final Map<String, TermBuffer> predicates = new HashMap<>();
    private final BitSet typedUniversities = new BitSet();
    private final List<String> professors = new ArrayList<>();
    private final List<String> papers = new ArrayList<>();
    private final List<String> courses = new ArrayList<>();
    private final List<String> graduateCourses = new ArrayList<>();
    private String domain = "";

    Writing(Triples triples, SplittableRandom random) {
      this.triples = triples;
      this.random = random;
    }

    void university(int number) {
      String university = universityIri(number);
      triples.about(university).text(predicate("name"), "University" + number);
      for (int department = 0, count = between(15, 25); department < count; department++) {
        domain = "Department" + department + ".University" + number + ".edu";
        named(department(), "Department", "Department" + department);
        link("subOrganizationOf", university);
        List.of(professors, papers, courses, graduateCourses).forEach(List::clear);
        int faculty = Stream.of(Rank.values()).mapToInt(this::faculty).sum();
        undergraduates(between(8 * faculty, 14 * faculty));
        graduates(between(3 * faculty, 4 * faculty));
        for (int group = 0, groups = between(10, 20); group < groups; group++) {
          triples.about(department() + "/ResearchGroup" + group).type(ONTOLOGY + "ResearchGroup");
          link("subOrganizationOf", department());
        }
      }
    }

    private int faculty(Rank rank) {
      int count = between(rank.fewest, rank.most);
      int head = rank == Rank.FULL ? random.nextInt(count) : -1;
      for (int number = 0; number < count; number++) {
        List<String> taught = new ArrayList<>(newCourses("Course", courses));
        taught.addAll(newCourses("GraduateCourse", graduateCourses));
        List<String> degrees = List.of(almaMater(), almaMater(), almaMater());
        String member = person(rank.title, number, "worksFor");
        taught.forEach(course -> link("teacherOf", course));
        link("undergraduateDegreeFrom", degrees.get(0));
        link("mastersDegreeFrom", degrees.get(1));
        link("doctoralDegreeFrom", degrees.get(2));
        if (number == head) {
          link("headOf", department());
        }
        if (rank != Rank.LECTURER) {
          triples.text(predicate("researchInterest"), "Research" + random.nextInt(RESEARCH_AREAS));
          professors.add(member);
        }
        for (int paper = 0, written = between(rank.fewestPapers, rank.mostPapers);
            paper < written;
            paper++) {
          papers.add(named(member + "/Publication" + paper, "Publication", "Publication" + paper));
          link("publicationAuthor", member);
        }
      }
      return count;
    }

    private List<String> newCourses(String type, List<String> all) {
      int before = all.size();
      for (int count = between(1, 2); count > 0; count--) {
        all.add(named(department() + "/" + type + all.size(), type, type + all.size()));
      }
      return all.subList(before, all.size());
    }

    private void undergraduates(int count) {
      for (int number = 0; number < count; number++) {
        person("UndergraduateStudent", number, "memberOf");
        some(courses, between(2, 4)).forEach(course -> link("takesCourse", course));
        if (random.nextInt(5) == 0) {
          link("advisor", some(professors, 1).getFirst());
        }
      }
    }

    private void graduates(int count) {
      List<String> assisted = some(courses, between(count / 5, count / 4));
      int assistants = assisted.size() + between(count / 4, count / 3);
      List<Integer> places = some(IntStream.range(0, count).boxed().toList(), count);
      for (int number = 0; number < count; number++) {
        String degree = almaMater();
        String student = person("GraduateStudent", number, "memberOf");
        some(graduateCourses, between(1, 3)).forEach(course -> link("takesCourse", course));
        link("undergraduateDegreeFrom", degree);
        link("advisor", some(professors, 1).getFirst());
        int place = places.get(number);
        if (place < assisted.size()) {
          triples.type(ONTOLOGY + "TeachingAssistant");
          link("teachingAssistantOf", assisted.get(place));
        } else if (place < assistants) {
          triples.type(ONTOLOGY + "ResearchAssistant");
        }
        some(papers, between(0, 5))
            .forEach(paper -> triples.about(paper).link(predicate("publicationAuthor"), student));
      }
    }

    @com.google.errorprone.annotations.CanIgnoreReturnValue
    private String person(String type, int number, String affiliation) {
      String iri = named(department() + "/" + type + number, type, type + number);
      link(affiliation, department());
      triples.text(predicate("emailAddress"), type + number + "@" + domain);
      triples.text(predicate("telephone"), "xxx-xxx-xxxx");
      return iri;
    }

    @com.google.errorprone.annotations.CanIgnoreReturnValue
    private String named(String iri, String type, String name) {
      triples.about(iri).type(ONTOLOGY + type);
      triples.text(predicate("name"), name);
      return iri;
    }

    private String almaMater() {
      return universityIri(random.nextInt(ALMA_MATERS));
    }

    /// A university's IRI. The first mention of each writes its type, which changes the subject.
    private String universityIri(int number) {
      String iri = "http://www.University" + number + ".edu";
      if (!typedUniversities.get(number)) {
        typedUniversities.set(number);
        triples.about(iri).type(ONTOLOGY + "University");
      }
      return iri;
    }

    private String department() {
      return "http://www." + domain;
    }

    private void link(String name, String iri) {
      triples.link(predicate(name), iri);
    }

    private TermBuffer predicate(String name) {
      return predicates.computeIfAbsent(name, _ -> Triples.iri(ONTOLOGY + name));
    }

    /// Some different members of a list, in random order.
    private <T> List<T> some(List<T> all, int count) {
      Set<T> chosen = new LinkedHashSet<>();
      while (chosen.size() < Math.min(count, all.size())) {
        chosen.add(all.get(random.nextInt(all.size())));
      }
      return List.copyOf(chosen);
    }

    private int between(int least, int most) {
      return random.nextInt(least, most + 1);
    }
  }
}
