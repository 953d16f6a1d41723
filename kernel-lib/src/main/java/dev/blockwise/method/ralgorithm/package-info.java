/** Shor's r-algorithm and the plain subgradient method, for models with kinks. */
@NullMarked
package dev.blockwise.method.ralgorithm;

import org.jspecify.annotations.NullMarked;
