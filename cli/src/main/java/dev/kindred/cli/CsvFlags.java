package dev.kindred.cli;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/// The flags of `neo4j-admin database import` that say how its files are read.
final class CsvFlags {
  @Option(
      names = "--delimiter",
      paramLabel = "C",
      converter = Units.Letter.class,
      description = "What separates fields: a character, TAB, or a code such as U+007C (,).")
  private char delimiter = ImportOptions.DEFAULTS.delimiter();

  @Option(
      names = "--array-delimiter",
      paramLabel = "C",
      converter = Units.Letter.class,
      description = "What separates labels and an array's elements (;).")
  private char arrayDelimiter = ImportOptions.DEFAULTS.arrayDelimiter();

  @Option(
      names = "--quote",
      paramLabel = "C",
      converter = Units.Letter.class,
      description = "What quotes a field, or \\0 for nothing (\").")
  private char quote = ImportOptions.DEFAULTS.quote();

  @Option(
      names = "--input-encoding",
      paramLabel = "NAME",
      converter = Encoding.class,
      description = "The encoding of files without a byte-order mark (UTF-8).")
  private Charset encoding = ImportOptions.DEFAULTS.encoding();

  @Option(names = "--id-type", paramLabel = "TYPE", description = "string or integer (string).")
  private IdType idType = IdType.STRING;

  @Option(
      names = "--trim-strings",
      arity = "0..1",
      description = "Drop the white space around strings.")
  private boolean trimsStrings;

  @Option(
      names = "--ignore-empty-strings",
      arity = "0..1",
      description = "Give no property for the field \"\".")
  private boolean ignoresEmptyStrings;

  @Option(
      names = "--ignore-extra-columns",
      arity = "0..1",
      description = "Drop the fields that the header does not name.")
  private boolean ignoresExtraColumns;

  @Option(
      names = "--legacy-style-quoting",
      arity = "0..1",
      description = "Read \\\" within quotes as a quote.")
  private boolean legacyQuoting;

  @Option(
      names = "--normalize-types",
      arity = "0..1",
      fallbackValue = "true",
      description = "With =false, an int or a float has only 32 bits.")
  private boolean normalizesTypes = true;

  @Option(
      names = "--auto-skip-subsequent-headers",
      arity = "0..1",
      description = "Skip rows that repeat the header.")
  private boolean skipsRepeatedHeaders;

  @Option(
      names = "--skip-bad-relationships",
      arity = "0..1",
      description = "Count and leave out relationships with an unknown id.")
  private boolean skipsBadRelationships;

  @Option(
      names = "--skip-duplicate-nodes",
      arity = "0..1",
      description = "Count and leave out nodes with a repeated id.")
  private boolean skipsDuplicateNodes;

  @Option(
      names = "--bad-tolerance",
      paramLabel = "N",
      description = "The most rows that those two may leave out (-1, for any number).")
  private long badTolerance = -1;

  private enum IdType {
    STRING,
    INTEGER
  }

  static final class Encoding implements CommandLine.ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException _) {
        throw new CommandLine.TypeConversionException(
            "'" + name + "' is not an encoding, such as windows-1252 or UTF-16LE");
      }
    }
  }

  ImportOptions options() {
    Map<Flag, Boolean> given =
        Map.of(
            Flag.INTEGER_IDS, idType == IdType.INTEGER,
            Flag.TRIM_STRINGS, trimsStrings,
            Flag.IGNORE_EMPTY_STRINGS, ignoresEmptyStrings,
            Flag.IGNORE_EXTRA_COLUMNS, ignoresExtraColumns,
            Flag.LEGACY_QUOTING, legacyQuoting,
            Flag.NARROW_TYPES, !normalizesTypes,
            Flag.SKIP_REPEATED_HEADERS, skipsRepeatedHeaders,
            Flag.SKIP_BAD_RELATIONSHIPS, skipsBadRelationships,
            Flag.SKIP_DUPLICATE_NODES, skipsDuplicateNodes);
    Set<Flag> flags = EnumSet.allOf(Flag.class);
    flags.removeIf(flag -> !given.getOrDefault(flag, false));
    return new ImportOptions(
        delimiter,
        arrayDelimiter,
        quote,
        encoding,
        badTolerance < 0 ? Long.MAX_VALUE : badTolerance,
        flags);
  }
}
