/** Dantzig-Wolfe decomposition: column generation for block-angular linear programs. */
@NullMarked
package dev.blockwise.method.dantzigwolfe;

import org.jspecify.annotations.NullMarked;
