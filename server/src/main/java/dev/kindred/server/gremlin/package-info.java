/// The protocol of TinkerPop 3's drivers, over a WebSocket or in a POST.
///
/// A request is one [Message]: the name of a [Format], and then an id, an operation and its
/// arguments. The traversal is text, or bytecode, which is a list of steps with their arguments. A
/// reply is any number of messages with that id and the status 206, each with a batch of results,
/// and then one with another status. Replies to different requests may interleave.
///
/// TinkerPop's own readers allocate by declared lengths and load classes by name, so requests are
/// read here ([BinaryReader], [GraphSonReader]). Results are written by TinkerPop ([Encoders]).
///
/// A [Connection], its [Login] and each [Session] live on the connection's event loop. An
/// [Execution] runs on a worker.
@NullMarked
package dev.kindred.server.gremlin;

import org.jspecify.annotations.NullMarked;
