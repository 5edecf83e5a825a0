package dev.kindred.sparql.input;

import java.util.List;

/// What a read found.
///
/// @param skipped the malformed statements that a lenient read left out
/// @param warnings a line for each kind of warning, with its count and its first place
public record ReadReport(long files, long quads, long skipped, List<String> warnings) {}
