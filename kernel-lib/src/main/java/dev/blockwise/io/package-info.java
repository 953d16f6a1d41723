/** Files: tables as CSV, stochastic programs as SMPS, and the data sets of the notebooks. */
@NullMarked
package dev.blockwise.io;

import org.jspecify.annotations.NullMarked;
