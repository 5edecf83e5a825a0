/// Seeded generators of test data, which stream at any scale.
@NullMarked
package dev.kindred.datasets;

import org.jspecify.annotations.NullMarked;
