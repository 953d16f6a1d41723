/** Lagrangian relaxation of the coupling constraints, and ways to find their prices. */
@NullMarked
package dev.blockwise.method.dual;

import org.jspecify.annotations.NullMarked;
