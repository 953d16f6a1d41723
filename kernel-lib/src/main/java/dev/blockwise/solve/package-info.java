/** What all methods share: runs, steps, results and their statuses. */
@NullMarked
package dev.blockwise.solve;

import org.jspecify.annotations.NullMarked;
