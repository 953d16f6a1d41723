/** The whole model in one piece: what the decomposition methods are compared with. */
@NullMarked
package dev.blockwise.method.undecomposed;

import org.jspecify.annotations.NullMarked;
