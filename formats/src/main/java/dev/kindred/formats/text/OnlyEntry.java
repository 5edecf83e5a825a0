package dev.kindred.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/// The bytes of the one file in a ZIP archive. A second file is a [Fault] at the end of the first.
final class OnlyEntry extends InputStream {
  private final ZipInputStream archive;
  private final String name;
  private boolean ended;

  OnlyEntry(InputStream input) throws IOException {
    // Names are only shown, and this encoding refuses none.
    archive = new ZipInputStream(new BufferedInputStream(input, 1 << 16), ISO_8859_1);
    String first = nextFile();
    if (first == null) {
      throw new Fault(0, 0, "this ZIP archive holds no file");
    }
    if (first.matches("\\[Content_Types]\\.xml|mimetype|(_rels|docProps|xl)/.*\\.(xml|rels)")) {
      throw new Fault(0, 0, "this is a spreadsheet or a document; save it as CSV");
    }
    name = first;
  }

  /// Passes over folders, and over what macOS adds to an archive.
  private @Nullable String nextFile() throws IOException {
    for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
      if (!entry.isDirectory() && !entry.getName().matches("(.*/)?(__MACOSX/.*|\\.DS_Store)")) {
        return entry.getName();
      }
    }
    return null;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = ended ? -1 : archive.read(into, offset, length);
    if (count < 0 && !ended) {
      ended = true;
      String other = nextFile();
      if (other != null) {
        throw new Fault(
            0, 0, "this ZIP archive holds both " + name + " and " + other + "; unpack it");
      }
    }
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public void close() throws IOException {
    archive.close();
  }
}
