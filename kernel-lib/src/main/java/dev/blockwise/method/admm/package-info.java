/** The alternating direction method of multipliers. */
@NullMarked
package dev.blockwise.method.admm;

import org.jspecify.annotations.NullMarked;
