package dev.kindred.store.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/// What a file holds. Each role has its own magic number.
public enum FileRole {
  MANIFEST("KDmf"),
  TERMS("KDtm"),
  EDGES("KDed"),
  STATISTICS("KDst"),
  LOG("KDlg"),
  CATALOG("KDca"),
  PARTITION("KDpt");

  private final int magic;

  FileRole(String magic) {
    this.magic = ByteBuffer.wrap(magic.getBytes(UTF_8)).order(ByteOrder.LITTLE_ENDIAN).getInt();
  }

  public int magic() {
    return magic;
  }

  public String extension() {
    return name().toLowerCase(Locale.ROOT);
  }
}
