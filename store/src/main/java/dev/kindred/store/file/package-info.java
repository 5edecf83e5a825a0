/// Files: the `Disk` through which a store reaches them, and the envelope that they share, of
/// header, columns, records, checksums and footer. `docs/file-format.md` gives the layout.
@NullMarked
package dev.kindred.store.file;

import org.jspecify.annotations.NullMarked;
