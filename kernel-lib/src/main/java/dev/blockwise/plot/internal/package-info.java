/** How library objects describe their own display. Not API. */
@NullMarked
package dev.blockwise.plot.internal;

import org.jspecify.annotations.NullMarked;
