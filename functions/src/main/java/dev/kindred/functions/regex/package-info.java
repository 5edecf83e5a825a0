/// XPath's regular expressions (Functions and Operators 3.1, section 5.6), for REGEX and REPLACE.
///
/// A pattern is read into a tree, from which a `java.util.regex` pattern of the same meaning is
/// written. Java's syntax is accepted wherever XPath would call it an error.
@NullMarked
package dev.kindred.functions.regex;

import org.jspecify.annotations.NullMarked;
