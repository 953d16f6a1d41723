/** Coordination on three levels: blocks, a common control, and prices. */
@NullMarked
package dev.blockwise.method.threelevel;

import org.jspecify.annotations.NullMarked;
