/** The loop, limits, logs and closing check behind every method. Not API. */
@NullMarked
package dev.blockwise.solve.internal;

import org.jspecify.annotations.NullMarked;
