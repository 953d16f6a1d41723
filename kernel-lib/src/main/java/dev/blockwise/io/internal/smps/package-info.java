/** Reads the three SMPS files and builds their scenario tree. Not API. */
@NullMarked
package dev.blockwise.io.internal.smps;

import org.jspecify.annotations.NullMarked;
