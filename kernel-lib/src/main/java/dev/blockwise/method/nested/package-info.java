/** Nested decomposition of a tree of linear programs. */
@NullMarked
package dev.blockwise.method.nested;

import org.jspecify.annotations.NullMarked;
