/// The functions that a traversal's plan calls. They hold no graph and compare by value, so equal
/// plans can be told and kept.
@NullMarked
package dev.kindred.gremlin.translate.function;

import org.jspecify.annotations.NullMarked;
