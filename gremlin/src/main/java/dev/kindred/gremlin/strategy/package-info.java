/// The traversal strategy, and the steps that it puts in place of TinkerPop's.
@NullMarked
package dev.kindred.gremlin.strategy;

import org.jspecify.annotations.NullMarked;
