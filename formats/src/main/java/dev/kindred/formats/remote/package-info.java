/// The only code that fetches anything, and only from the URLs that the operator allows.
@NullMarked
package dev.kindred.formats.remote;

import org.jspecify.annotations.NullMarked;
