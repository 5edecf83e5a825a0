package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import dev.kindred.store.KindredException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ImporterTest {
  private static final String PEOPLE =
      "id:ID(P),name,born:int,tags:string[],:LABEL\n1,\"Ada, \"\"the\"\"\nfirst\",1815,a;b,Writer;Noble\n2,Zoë,,,\n";
  private static final String KNOWS =
      ":START_ID(P),:END_ID(P),since:double,:TYPE\n1,2,1.5,\n1,2,,\n1,2,3,\n2,1,,LIKES\n";
  private static final List<String> GRAPH =
      List.of(
          "P:1 [Noble, Person, Writer] born=1815 id='1' name='Ada, \"the\"\nfirst' tags=['a', 'b']",
          "P:1-KNOWS->P:2",
          "P:1-KNOWS->P:2 since=1.5",
          "P:1-KNOWS->P:2 since=3.0",
          "P:2 [Person] id='2' name='Zoë'",
          "P:2-LIKES->P:1");

  @TempDir Path folder;
  private Imports imports;

  @BeforeEach
  void open() {
    imports = new Imports(folder);
  }

  @AfterEach
  void close() {
    imports.close();
  }

  static Stream<Function<String, byte[]>> savedForms() {
    return Stream.of(
        text -> text.getBytes(UTF_8),
        text -> ("\uFEFF" + text).getBytes(UTF_8),
        text -> text.getBytes(StandardCharsets.UTF_16),
        text -> ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE),
        text -> text.replaceAll("\n(?!first)", "\r\n").getBytes(UTF_8),
        text -> text.replaceAll("\n(?!first)", "\n\n,,,\n").getBytes(UTF_8),
        text -> text.replaceAll("\n(?!first)", ",\n").getBytes(UTF_8),
        text -> ("\n\n" + text.strip() + "\u001A").getBytes(UTF_8),
        text -> text.replace(",\"Ada", ", \t\"Ada").replace("first\"", "first\" ").getBytes(UTF_8),
        text -> text.replaceAll(",(?! )", ", ").getBytes(UTF_8),
        text -> text.replace("_ID(P)", "_ID(P):int").getBytes(UTF_8),
        text ->
            text.replace("_ID", "_id")
                .replace(":ID", ":Id")
                .replace(":int", ":INT")
                .replace(":LABEL", ":label")
                .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void filesAsSpreadsheetsSaveThemGiveTheSameGraph(Function<String, byte[]> save) {
    imports.chunkBytes = 8;
    read(save.apply(PEOPLE), save.apply(KNOWS));
    assertThat(imports.elements()).isEqualTo(GRAPH);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      2,Zoë,,,   | 1,Again,,,      | people.csv, line 4: the id '1' of P is already taken
      2,Zoë,,,   | "",Zoë,,,       | people.csv, line 4: the column id is empty
      ,1815,     | ,18.5,          | people.csv, line 2: '18.5' in the column born is not a whole number
      2,1,,LIKES | 2,7,,LIKES      | knows.csv, line 5: no node has the id '7' of P
      1,2,3,     | 1,2,3,,5        | knows.csv, line 4: the row has 5 fields
      2,Zoë,,,   | 2,Zoë           | people.csv, line 4: the row has 2 fields, and the header names 5
      2,Zoë      | 2,"Zoë          | people.csv, line 4: a quoted field is not closed
      2,Zoë      | 2,"Zo"ë         | people.csv, line 4: a quoted field is not closed, or more follows
      born:int   | born:year       | people.csv, line 1: the type 'year' in 'born:year' is not supported
      born:int   | born:duration   | people.csv, line 2: '1815' in the column born is not a duration
      born:int   | born:int{crs:x} | people.csv, line 1: the option 'crs' in 'born:int{crs:x}' is not
      born:int   | b:time{timezone:Mars} | people.csv, line 1: in 'b:time{timezone:Mars}'
      born:int   | born:ID(Q)      | people.csv, line 1: the columns :ID must all name the same space
      born:int   | :TYPE           | people.csv, line 1: a file of nodes cannot have the column :TYPE
      :END_ID(P) | to              | knows.csv, line 1: the header has no column :END_ID
      ,          | ;               | people.csv, line 1: the fields seem to be separated by another character. Give --delimiter=';'
      """)
  void aFaultIsPlacedAndChangesNothing(String good, String bad, String message) {
    assertThatThrownBy(
            () ->
                read(
                    PEOPLE.replace(good, bad).getBytes(UTF_8),
                    KNOWS.replace(good, bad).getBytes(UTF_8)))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining(message);
    assertThat(imports.triples()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"Export", "Export of 1 May,,,", "Report: people", "People, 2024"})
  void aTitleAboveTheHeaderIsNamed(String title) {
    String message = "line 1: '" + title.replace(",,,", "") + "' looks like a title";
    assertThatThrownBy(() -> imports.read(title + "\n\n" + PEOPLE, null))
        .hasMessageContainingAll(message, "above line 3");
    assertThatThrownBy(() -> imports.read(PEOPLE, title + "\n" + KNOWS))
        .hasMessageContainingAll("edges.csv", message);
  }

  @Test
  void aStrayQuoteCannotTakeInAWholeFile() {
    assertThatThrownBy(() -> imports.read(":ID,a\n1,b\n2,\"c\n" + "3,d\n".repeat(2000), null))
        .hasMessageContaining("line 3: a quoted field is not closed, or the row is longer than");
  }

  @Test
  void aLegacyEncodingMustBeNamed() {
    byte[] people = PEOPLE.getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> read(people, KNOWS.getBytes(UTF_8)))
        .hasMessageContainingAll(
            "people.csv, line 4, column 5: the byte 0xEB is not UTF-8", "--input-encoding");
    imports.options = new ImportOptions(',', ';', '"', StandardCharsets.ISO_8859_1, 0, Set.of());
    read(people, KNOWS.getBytes(UTF_8));
    assertThat(imports.elements()).isEqualTo(GRAPH);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      v                     | ""               |                      | v=''
      v                     | ""               | IGNORE_EMPTY_STRINGS |
      v:int                 | ""               |                      |
      v:string[]            | ""               |                      |
      v                     | ~ a ~            |                      | v=' a '
      v                     | ~ a ~            | TRIM_STRINGS         | v='a'
      v                     | 5" nail          |                      | v='5" nail'
      v                     | "a\\"b\\\\c\\d"  | LEGACY_QUOTING       | v='a"b\\c\\d'
      v                     | "a\\"            |                      | v='a\\'
      v                     | a,b,c            | IGNORE_EXTRA_COLUMNS | v='a'
      dc:title:string       | a                |                      | dc:title='a'
      v:int                 | 9999999999       |                      | v=9999999999
      v:float               | 0.1              |                      | v=0.1
      v:float               | 0.1              | NARROW_TYPES         | v=0.10000000149011612
      v:boolean[]           | true;FALSE       |                      | v=[TRUE, FALSE]
      v:date                | 2015-W30-2       |                      | v=2015-07-21
      v:date[]              | 2015-07-21;2016  |                      | v=[2015-07-21, 2016-01-01]
      v:localtime           | 10:30:15         |                      | v=10:30:15
      v:time{timezone:+02:00} | 10:30:15       |                      | v=10:30:15+02:00
      v:localdatetime       | 2018-05-10T10:30:01 |                   | v=2018-05-10T10:30:01
      v:datetime            | 2018-05-10T10:30:01 |                   | v=2018-05-10T10:30:01Z
      v:datetime{timezone:Europe/Stockholm} | 2018-05-10T10:30:01 |   | v=2018-05-10T10:30:01+02:00[Europe/Stockholm]
      v:datetime[]{timezone:'Asia/Tokyo'} | 2018-05-10T10:30:01-01:00 | | v=[2018-05-10T10:30:01-01:00]
      v:duration[]          | P1D;PT90M        |                      | v=[P1D, PT1H30M]
      v:point{crs:WGS-84}   | "{y:51.5, x:-0.1}" |                    | v=4326[-0.1, 51.5]
      v:point{crs:WGS-84}   | "{latitude:1, longitude:2, height:3, crs:'WGS-84-3D'}" | | v=4979[2.0, 1.0, 3.0]
      v:point[]             | "{x:1, y:2};{x:3, y:4}" |               | v=[7203[1.0, 2.0], 7203[3.0, 4.0]]
      """)
  void aFieldGivesItsValue(String column, String field, Flag flag, String property) {
    imports.options = flag == null ? imports.options : imports.options.with(flag);
    imports.read(":ID," + column + "\n1," + field, null);
    assertThat(imports.elements())
        .containsExactly("1 []" + (property == null ? "" : " " + property));
  }

  @Test
  void withoutNormalizingAnIntHas32Bits() {
    imports.options = imports.options.with(Flag.NARROW_TYPES);
    assertThatThrownBy(() -> imports.read("n:int\n2147483648", null))
        .hasMessageContaining(
            "line 2: '2147483648' in the column n is not a whole number that fits the type int");
  }

  @Test
  void readsGremlinsHeaders() {
    imports.read(
        "~id,~label,ok:Bool,at:Date(single),tags:String(set)[]\n1,a;b,true,2020-01-02T03:04:05Z,x;y\n2,,,2020-01-02,",
        "~id,~from,~to,~label,dist:Int\n1,1,2,route,809");
    assertThat(imports.elements())
        .containsExactly(
            "1 [a, b] at=2020-01-02T03:04:05Z ok=TRUE tags=['x', 'y']",
            "1-route->2 dist=809",
            "2 [] at=2020-01-02");
  }

  @Test
  void eachSpaceHasItsOwnTypeOfIdsAndSeveralColumnsMakeOne() {
    imports.options = imports.options.with(Flag.INTEGER_IDS);
    imports.read(
        List.of(
            imports.file("a.csv", "id:ID(A){label:My Label, id-type: string}\n007"),
            imports.file("b.csv", "id:ID(B)\n007"),
            imports.file("c.csv", "x:ID(C),y:ID(C){id-type:int}\naa,11"),
            imports.file("d.csv", "name\nnobody\n\"\"")),
        List.of(
            imports.file("T=ab.csv", ":START_ID(A),:END_ID(B)\n007,07"),
            imports.file("T=cc.csv", ":START_ID(C),:END_ID(C),:END_ID(C)\naa11,aa,11")));
    assertThat(imports.elements())
        .containsExactly(
            "A:007 [My Label] id='007'",
            "A:007-T->B:7",
            "B:7 [] id=7",
            "C:aa11 [] x='aa' y=11",
            "C:aa11-T->C:aa11",
            "new [] name=''",
            "new [] name='nobody'");
  }

  @Test
  void skippedRowsAreReportedUpToTheTolerance() {
    String nodes = ":ID,n:int\n1,1\n1,oops\n";
    String edges = ":START_ID,:END_ID,:TYPE\n1,9,GONE\n1,1,T\n8,1,T\n";
    Set<Flag> flags = Set.of(Flag.SKIP_BAD_RELATIONSHIPS, Flag.SKIP_DUPLICATE_NODES);
    imports.options = new ImportOptions(',', ';', '"', UTF_8, 2, flags);
    assertThatThrownBy(() -> imports.read(nodes, edges))
        .hasMessageContaining("line 4: no node has the id '8', and --bad-tolerance allows only 2");
    imports.skipped.clear();
    imports.options = new ImportOptions(',', ';', '"', UTF_8, 3, flags);
    assertThat(imports.read(nodes, edges)).isEqualTo(new Importer.Report(1, 1, 3));
    assertThat(imports.elements()).containsExactly("1 [] n=1", "1-T->1");
    assertThat(imports.skipped.stream().map(line -> line.replace(folder + "/", "")))
        .containsExactly(
            "nodes.csv, line 3: the id '1' is already taken by another node",
            "edges.csv, line 2: no node has the id '9'",
            "edges.csv, line 4: no node has the id '8'");
  }

  @Test
  void aLaterImportAddsToTheGraphFromASeparateHeader() {
    read(PEOPLE.getBytes(UTF_8), KNOWS.getBytes(UTF_8));
    imports.file("header.csv", ":START_ID(P),:END_ID(P)");
    imports.file("part1.csv", "2,1\n");
    imports.file("part2.csv", "2,2\n");
    imports.read(List.of(), List.of(Source.parse("LIKES=header.csv,part.*", folder)));
    assertThat(imports.elements())
        .filteredOn(line -> line.contains("LIKES"))
        .containsExactly("P:2-LIKES->P:1", "P:2-LIKES->P:1", "P:2-LIKES->P:2");
    assertThatThrownBy(() -> read(PEOPLE.getBytes(UTF_8), KNOWS.getBytes(UTF_8)))
        .hasMessageContaining("already taken");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {"p\\d{1,2}.csv", "'p.*'", "p*.csv"})
  void aPatternsFilesComeInTheOrderOfTheirNumbers(String pattern) {
    imports.file("p10.csv", ":ID,n\n1,late");
    imports.file("p9.csv", ":ID,n\n1,early");
    List<Source> parts = List.of(Source.parse(pattern, folder));
    imports.options = imports.options.with(Flag.SKIP_DUPLICATE_NODES);
    assertThatThrownBy(() -> imports.read(parts, List.of()))
        .hasMessageContaining("p10.csv, line 1: this repeats the header");
    imports.options = imports.options.with(Flag.SKIP_REPEATED_HEADERS);
    imports.read(parts, List.of());
    assertThat(imports.elements()).containsExactly("1 [] n='early'");
  }

  private void read(byte[] people, byte[] knows) {
    imports.read(
        List.of(imports.file("Person=people.csv", people)),
        List.of(imports.file("KNOWS=knows.csv", knows)));
  }
}
