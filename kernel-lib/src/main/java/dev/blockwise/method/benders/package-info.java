/** Benders decomposition of a two-stage linear program. */
@NullMarked
package dev.blockwise.method.benders;

import org.jspecify.annotations.NullMarked;
