/// SPARQL's functions and operators on single terms, by XPath Functions and Operators 3.1. These
/// are the exact definitions, which any faster way must equal. An error is null throughout.
@NullMarked
package dev.kindred.functions.xpath;

import org.jspecify.annotations.NullMarked;
