/// The envelope that all of a store's files share: header, columns, checksummed records and footer.
/// `docs/file-format.md` gives the layout.
@NullMarked
package dev.kindred.store.file;

import org.jspecify.annotations.NullMarked;
