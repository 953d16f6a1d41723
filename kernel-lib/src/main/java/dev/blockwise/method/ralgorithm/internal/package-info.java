/** The working parts of the r-algorithm and the subgradient method. Not API. */
@NullMarked
package dev.blockwise.method.ralgorithm.internal;

import org.jspecify.annotations.NullMarked;
