package dev.kindred.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.tukaani.xz.XZInputStream;

/// Undoes what a file's first bytes say was done to it: compression, and encoding as UTF-16.
public final class Decoding {
  private static final int BUFFER_BYTES = 1 << 16;

  private Decoding() {}

  /// The bytes of all the members of a compressed stream, or of a plain one as they are.
  public static InputStream decompress(InputStream raw) throws IOException {
    InputStream input = new BufferedInputStream(raw, BUFFER_BYTES);
    String magic = peek(input);
    if (magic.startsWith("1f8b")) {
      return GzipCompressorInputStream.builder()
          .setInputStream(input)
          .setDecompressConcatenated(true)
          .get();
    }
    if (magic.matches("425a683[1-9](31|17).*")) {
      return new BZip2CompressorInputStream(input, true);
    }
    if (magic.startsWith("fd377a585a00")) {
      return new XZInputStream(input);
    }
    if (magic.startsWith("28b52ffd") || magic.matches("5.2a4d18.*")) {
      return new ZstdInputStreamNoFinalizer(input).setLongMax(31);
    }
    if (isZip(input)) {
      throw new Fault(0, 0, "this is a ZIP archive; unpack it, and load its folder");
    }
    return input;
  }

  /// Whether a stream that supports marks is at the start of a ZIP archive.
  static boolean isZip(InputStream input) throws IOException {
    return peek(input).matches("504b(0304|0506).*");
  }

  /// Text as UTF-8 without a byte-order mark.
  public static InputStream toUtf8(InputStream text) throws IOException {
    return toUtf8(text, UTF_8);
  }

  /// The same, for text that is in `encoding` unless it has a mark.
  static InputStream toUtf8(InputStream text, Charset encoding) throws IOException {
    InputStream input = new BufferedInputStream(text);
    String magic = peek(input);
    if (magic.startsWith("efbbbf")) {
      input.skipNBytes(3);
    } else if (magic.startsWith("fffe0000") || magic.startsWith("0000feff")) {
      return transcode(input, StandardCharsets.UTF_32);
    } else if (magic.startsWith("fffe") || magic.startsWith("feff")) {
      return transcode(input, StandardCharsets.UTF_16);
    } else if (!encoding.equals(UTF_8)) {
      return transcode(input, encoding);
    } else if (magic.matches("(..00..00|00..00..).*")) {
      throw new Fault(1, 1, "this looks like UTF-16 without a byte-order mark; save it as UTF-8");
    }
    return input;
  }

  private static InputStream transcode(InputStream input, Charset charset) throws IOException {
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(input, charset.newDecoder()))
        .setCharset(UTF_8)
        .get();
  }

  private static String peek(InputStream input) throws IOException {
    input.mark(6);
    byte[] start = input.readNBytes(6);
    input.reset();
    return HexFormat.of().formatHex(start);
  }

  /// The length of the UTF-8 sequence that starts with a byte outside ASCII, or zero if it is
  /// malformed. A byte that ends the text must follow it in the array.
  public static int sequenceLength(byte[] bytes, int start) {
    int lead = bytes[start] & 0xFF;
    int second = bytes[start + 1] & 0xFF;
    int length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (second < (lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80)
        || second > (lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF)) {
      return 0;
    }
    for (int index = 2; index < length; index++) {
      if ((bytes[start + index] & 0xC0) != 0x80) {
        return 0;
      }
    }
    return length;
  }
}
