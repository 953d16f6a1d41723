/** Parsing, derivatives, and the numbered form of a model that methods read. Not API. */
@NullMarked
package dev.blockwise.model.internal;

import org.jspecify.annotations.NullMarked;
