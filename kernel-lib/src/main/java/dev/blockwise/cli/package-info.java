/** The commands behind the {@code blockwise} launcher. Not API. */
@NullMarked
package dev.blockwise.cli;

import org.jspecify.annotations.NullMarked;
