/// A store as TinkerPop's graph: vertices, edges, properties and transactions.
@NullMarked
package dev.kindred.gremlin.structure;

import org.jspecify.annotations.NullMarked;
