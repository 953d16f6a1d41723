/** Numerical building blocks for the methods. Not API. */
@NullMarked
package dev.blockwise.numeric;

import org.jspecify.annotations.NullMarked;
