/// Reads a run of TinkerPop's steps as [dev.kindred.gremlin.translate.read.Clause]s over numbered
/// slots. What is read here means the same on any graph, so it decides where the run ends.
@NullMarked
package dev.kindred.gremlin.translate.read;

import org.jspecify.annotations.NullMarked;
