package dev.kindred.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFileTest {
  @TempDir Path folder;

  @Test
  void readsTheOnlyFileOfAZip() throws IOException {
    assertThat(lines(zip("data/", "data/.DS_Store", "data/a.csv", "__MACOSX/data/._a.csv")))
        .containsExactly("Zoë in data/a.csv");
  }

  @Test
  void refusesAZipThatIsNotOneWholeText() {
    assertThatThrownBy(() -> lines(zip("a.csv", "b.csv")))
        .hasMessageContaining("both a.csv and b.csv");
    assertThatThrownBy(() -> lines(zip())).hasMessageContaining("holds no file");
    assertThatThrownBy(() -> lines(zip("[Content_Types].xml"))).hasMessageContaining("as CSV");
    assertThatThrownBy(() -> lines(Arrays.copyOf(zip("a.csv"), 40)))
        .hasMessageContaining("cut short");
  }

  @Test
  void aMarkOverridesTheGivenEncoding() throws IOException {
    for (byte[] saved : List.of("Zoë".getBytes(ISO_8859_1), "\uFEFFZoë".getBytes(UTF_8))) {
      assertThat(TextFile.open(new ByteArrayInputStream(saved), ISO_8859_1).readAllBytes())
          .isEqualTo("Zoë".getBytes(UTF_8));
    }
  }

  private List<String> lines(byte[] content) throws IOException {
    List<String> lines = new ArrayList<>();
    TextFile.read(
        Files.write(folder.resolve("file"), content),
        text -> new BufferedReader(text).lines().forEach(lines::add));
    return lines;
  }

  private static byte[] zip(String... names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream archive = new ZipOutputStream(bytes)) {
      for (String name : names) {
        archive.putNextEntry(new ZipEntry(name));
        archive.write(name.endsWith("/") ? new byte[0] : ("\uFEFFZoë in " + name).getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
