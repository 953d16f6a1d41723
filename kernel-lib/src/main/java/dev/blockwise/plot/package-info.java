/** Figures and diagrams. Each is an XChart chart, so it shows in a notebook and saves like one. */
@NullMarked
package dev.blockwise.plot;

import org.jspecify.annotations.NullMarked;
