/** Models: trees of blocks with variables, parameters, formulas and constraints. */
@NullMarked
package dev.blockwise.model;

import org.jspecify.annotations.NullMarked;
