package dev.kindred.rpc.members;

import java.net.InetSocketAddress;
import java.util.UUID;

/// One run of a node, from when it joins until it leaves.
///
/// @param identity that of its folder, which outlasts the run
/// @param name the address of its discovery port, by which people know it
/// @param address where it takes our own calls
public record Member(
    UUID id, String identity, String name, InetSocketAddress address, boolean isLocal) {}
