/** Pshenichny's linearization method, with each quadratic program split among blocks by prices. */
@NullMarked
package dev.blockwise.method.linearization;

import org.jspecify.annotations.NullMarked;
