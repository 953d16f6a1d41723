/** Networks of computational blocks, their domains, and their reductions to a model. */
@NullMarked
package dev.blockwise.network;

import org.jspecify.annotations.NullMarked;
