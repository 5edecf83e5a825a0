/// Bolt, the protocol of Neo4j's drivers, in versions 4.4 and 5.0 to 5.4.
///
/// After a handshake each side sends messages. A message travels as chunks of up to 65,535 bytes,
/// each after its length, and ends with an empty chunk ([Framer]). Its content is one structure in
/// PackStream, a binary format like MessagePack ([Unpacker], [Packer]). A client may send many
/// requests without waiting, and they are answered in order.
///
/// A [Connection] moves the bytes, its [Session] follows the protocol's states, and [Statements]
/// runs the Cypher. All three live on the connection's event loop. Only a [Cursor] is shared with a
/// worker, which puts rows in while the event loop takes them out.
@NullMarked
package dev.kindred.server.bolt;

import org.jspecify.annotations.NullMarked;
