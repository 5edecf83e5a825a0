package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cli.CommandsTest.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The flags of `import`. In a command line here, `%` stands for the test's folder.
class ImportCommandTest {
  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(folder.resolve("a.csv"), ":ID,name\n1,Ada\n");
    Files.writeString(folder.resolve("b.csv"), "name,:ID\nBo,2\n");
    Files.writeString(folder.resolve("r.csv"), ":START_ID,:END_ID\n1,2\n");
    Files.writeString(folder.resolve("bad.csv"), ":START_ID,:END_ID\n1,8\n1,9\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%db --nodes %a.csv %b.csv --relationships T=%r.csv",
        "--nodes=%a.csv %b.csv --relationships=T=%r.csv %db",
        "--nodes %a.csv --nodes %b.csv %db --relationships T=%r.csv",
        "--relationships T=%r.csv --nodes %a.csv %b.csv -- %db",
        "--nodes=%a.csv %b.csv --relationships=T=%r.csv --multiline-fields %db",
        "%db --nodes %a.csv %b.csv --relationships T=%r.csv --threads=1 --strict=true --verbose --multiline-fields=true --high-parallel-io=on --max-off-heap-memory=1g --normalize-types --id-type=INTEGER"
      })
  void takesGroupsOfFilesAndTheStoreInAnyOrder(String line) {
    assertThat(run("import " + line).err()).contains("Imported 2 nodes and 1 relationships");
    assertThat(run("dump %db").out()).contains("\"Ada\"", "\"Bo\"", "type:T");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --nodes %a.csv                               | STORE
      --nodes %a.csv %b.csv                        | STORE
      %db --nodes --threads=1                      | after --nodes
      %db --nodes %a.csv --schema=s.cypher         | --schema is not supported
      %db --nodes %a.csv --input-type=parquet      | only csv
      %db --nodes %a.csv --id-type=actual          | --id-type
      %db --nodes %a.csv --input-encoding=runes    | 'runes' is not an encoding
      %db --nodes %a.csv --delimiter=U+D800        | is not one character
      %db --nodes %a.csv --report-file=%a.csv      | would overwrite
      """)
  void refusesByName(String line, String message) {
    Outcome outcome = run("import " + line);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
    assertThat(folder.resolve("db")).doesNotExist();
  }

  @Test
  void takesCharactersByTheirCodes() throws IOException {
    Files.writeString(folder.resolve("c.csv"), ":LABEL§name§n:float\nA|B§\"Zoë§0.1\n", ISO_8859_1);
    run(
        "import %db --nodes %c.csv --delimiter=\\167 --array-delimiter=U+007C --quote \\0 --input-encoding=latin1 --normalize-types=false");
    assertThat(run("dump %db").out())
        .contains("label:A>", "label:B>", "\"\\\"Zoë\"", "0.10000000149");
  }

  @Test
  void theOldDataGoesOnlyOnceTheNewIsWhole() {
    run("import %db --nodes %a.csv");
    String before = run("dump %db").out();
    assertThat(
            run("import %db --overwrite-destination --nodes %b.csv --relationships T=%r.csv").err())
        .contains("no node has the id '1'");
    assertThat(run("import %db --overwrite-destination --dry-run --nodes %b.csv").err())
        .contains("Checked 1 nodes");
    assertThat(run("dump %db").out()).isEqualTo(before).contains("Ada");
    assertThat(run("import %db --overwrite-destination=true --nodes %b.csv").status()).isZero();
    assertThat(run("dump %db").out()).contains("Bo").doesNotContain("Ada");
  }

  @Test
  void reportsTheRowsThatItSkips() {
    String line = "import %db --nodes %a.csv --relationships T=%bad.csv --skip-bad-relationships";
    assertThat(run(line + " --bad-tolerance=1").err()).contains("bad.csv, line 3");
    assertThat(run(line + " --dry-run --report-file=%report").err()).contains("skipped 2 rows");
    assertThat(folder.resolve("db")).doesNotExist();
    assertThat(folder.resolve("report"))
        .content()
        .contains("line 2: no node has the id '8'", "line 3");
  }

  private Outcome run(String line) {
    return CommandsTest.run("", line.replace("%", folder + "/").split(" ", -1));
  }
}
