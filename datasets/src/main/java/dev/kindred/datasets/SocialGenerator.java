package dev.kindred.datasets;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// A social network with the schema of LDBC's LSQB, as CSV files for `kindred import`. People
/// mostly know others of their own country, and popularity follows a power law.
public final class SocialGenerator {
  private static final int PEOPLE = 1_000;
  private static final int CONTINENTS = 6;
  private static final int COUNTRIES = 111;
  private static final int CITIES = 1_343;
  private static final int UNIVERSITIES = 6_380;
  private static final int COMPANIES = 1_575;
  private static final int TAG_CLASSES = 71;
  private static final int TAGS = 16_080;

  private final Path folder;
  private final long seed;
  private final List<String> arguments =
      new ArrayList<>(List.of("--delimiter=|", "--id-type=integer"));
  private final Map<String, Long> sizes = new HashMap<>();

  /// Gives the nodes that one node leads to.
  private interface Targets {
    LongStream of(long source, SplittableRandom random);
  }

  private SocialGenerator(Path folder, long seed) {
    this.folder = folder;
    this.seed = seed;
  }

  /// Writes a thousand people for each unit of scale, and a file `import-args` that names the
  /// files.
  public static void generate(int scale, long seed, Path folder) throws IOException {
    SocialGenerator generator = new SocialGenerator(Files.createDirectories(folder), seed);
    generator.places();
    generator.people((long) PEOPLE * scale);
    generator.messages((long) PEOPLE * scale);
    Files.write(folder.resolve("import-args"), generator.arguments);
  }

  private void places() throws IOException {
    nodes("Continent", CONTINENTS);
    nodes("Country", COUNTRIES);
    nodes("City", CITIES);
    nodes("University", UNIVERSITIES);
    nodes("Company", COMPANIES);
    nodes("TagClass", TAG_CLASSES);
    nodes("Tag", TAGS);
    link("Country", "IS_PART_OF", "Continent", (country, _) -> LongStream.of(country % CONTINENTS));
    link("City", "IS_PART_OF", "Country", (city, _) -> LongStream.of(city * COUNTRIES / CITIES));
    link(
        "TagClass",
        "IS_SUBCLASS_OF",
        "TagClass",
        (tagClass, random) ->
            tagClass == 0 ? LongStream.empty() : LongStream.of(random.nextLong(tagClass)));
    popular("University", "IS_LOCATED_IN", "City", 1);
    popular("Company", "IS_LOCATED_IN", "Country", 1);
    popular("Tag", "HAS_TYPE", "TagClass", 1);
  }

  private void people(long people) throws IOException {
    nodes("Person", people);
    // Neighbouring ids live close together, and the first countries are the most populous.
    link(
        "Person",
        "IS_LOCATED_IN",
        "City",
        (person, _) -> LongStream.of((long) (CITIES * Math.pow((double) person / people, 3))));
    // Each pair is written once, from the later id to the earlier.
    link(
        "Person",
        "KNOWS",
        "Person",
        (person, random) ->
            LongStream.range(0, person == 0 ? 0 : degree(11, random))
                .map(
                    _ ->
                        random.nextBoolean()
                            ? person - 1 - skewed(person, random)
                            : skewed(person, random)));
    popular("Person", "HAS_INTEREST", "Tag", 23);
    popular("Person", "STUDY_AT", "University", 0.8);
    popular("Person", "WORK_AT", "Company", 2.1);
  }

  private void messages(long people) throws IOException {
    nodes("Forum", 10 * people);
    nodes("Message:Post", 86 * people);
    nodes("Message:Comment", 100 * people);
    popular("Forum", "HAS_MODERATOR", "Person", 1);
    popular("Forum", "HAS_MEMBER", "Person", 12);
    popular("Forum", "HAS_TAG", "Tag", 3.5);
    link(
        "Forum",
        "CONTAINER_OF",
        "Post",
        (forum, _) -> LongStream.range(forum * 86 / 10, (forum + 1) * 86 / 10));
    link(
        "Comment",
        "REPLY_OF",
        "Post",
        (comment, random) ->
            comment % 2 == 0 ? LongStream.of(skewed(86 * people, random)) : LongStream.empty());
    link(
        "Comment",
        "REPLY_OF",
        "Comment",
        (comment, random) ->
            comment % 2 == 1
                ? LongStream.of(comment - 1 - skewed(Math.min(comment, 50), random))
                : LongStream.empty());
    for (String message : List.of("Post", "Comment")) {
      popular(message, "HAS_CREATOR", "Person", 1);
      popular(message, "IS_LOCATED_IN", "Country", 1);
      popular(message, "HAS_TAG", "Tag", message.equals("Post") ? 0.4 : 1.2);
      popular("Person", "LIKES", message, 35);
    }
  }

  private void nodes(String labels, long count) throws IOException {
    String name = labels.substring(labels.indexOf(':') + 1);
    sizes.put(name, count);
    write(
        "--nodes=" + labels,
        name,
        "id:ID(" + name + ")",
        LongStream.range(0, count).mapToObj(Long::toString));
  }

  /// Links each source to some popular targets: to exactly one, if the mean is one.
  private void popular(String from, String type, String to, double mean) throws IOException {
    long targets = sizes.getOrDefault(to, 0L);
    link(
        from,
        type,
        to,
        (_, random) ->
            LongStream.range(0, mean == 1 ? 1 : degree(mean, random))
                .map(_ -> skewed(targets, random)));
  }

  private void link(String from, String type, String to, Targets targets) throws IOException {
    SplittableRandom random = new SplittableRandom(31 * seed + arguments.size());
    write(
        "--relationships=" + type,
        from + "_" + type + "_" + to,
        ":START_ID(" + from + ")|:END_ID(" + to + ")",
        LongStream.range(0, sizes.getOrDefault(from, 0L))
            .boxed()
            .flatMap(
                source ->
                    targets
                        .of(source, random)
                        .distinct()
                        .mapToObj(target -> source + "|" + target)));
  }

  private void write(String flag, String name, String header, Stream<String> rows)
      throws IOException {
    Path file = folder.resolve(name + ".csv");
    try (PrintWriter writer = new PrintWriter(Files.newBufferedWriter(file))) {
      Stream.concat(Stream.of(header), rows).forEachOrdered(row -> writer.append(row).append('\n'));
      if (writer.checkError()) {
        throw new IOException("Cannot write " + file);
      }
    }
    arguments.add('"' + (flag + "=" + file).replace("\\", "\\\\") + '"');
  }

  private static long degree(double mean, SplittableRandom random) {
    return (long) (mean * random.nextExponential() + random.nextDouble());
  }

  private static long skewed(long bound, SplittableRandom random) {
    return (long) (bound * Math.pow(random.nextDouble(), 2));
  }
}
