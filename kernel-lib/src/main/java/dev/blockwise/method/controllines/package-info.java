/** Kutkovetsky and Turti's search along control lines, for mixed variables and several criteria. */
@NullMarked
package dev.blockwise.method.controllines;

import org.jspecify.annotations.NullMarked;
