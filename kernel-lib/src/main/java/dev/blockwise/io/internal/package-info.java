/** The machinery of the file readers. Not API. */
@NullMarked
package dev.blockwise.io.internal;

import org.jspecify.annotations.NullMarked;
