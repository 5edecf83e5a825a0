/// The values that literals of XML Schema's datatypes stand for: how they are read, and the one
/// *canonical* form in which each is written.
@NullMarked
package dev.kindred.functions.value;

import org.jspecify.annotations.NullMarked;
