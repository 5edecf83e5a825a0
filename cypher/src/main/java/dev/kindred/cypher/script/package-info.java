/// Scripts of several statements, with the commands of `cypher-shell` that exports use.
@NullMarked
package dev.kindred.cypher.script;

import org.jspecify.annotations.NullMarked;
