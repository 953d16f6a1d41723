/** Progressive hedging: decomposition of a stochastic program by scenario. */
@NullMarked
package dev.blockwise.method.hedging;

import org.jspecify.annotations.NullMarked;
