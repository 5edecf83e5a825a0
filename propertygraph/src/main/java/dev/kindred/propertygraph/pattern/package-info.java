/// What the languages share when they turn patterns of nodes and relationships into algebra.
@NullMarked
package dev.kindred.propertygraph.pattern;

import org.jspecify.annotations.NullMarked;
