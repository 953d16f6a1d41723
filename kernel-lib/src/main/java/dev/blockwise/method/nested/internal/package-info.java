/** Trees of linear programs and their cuts, shared by nested and Benders decomposition. Not API. */
@NullMarked
package dev.blockwise.method.nested.internal;

import org.jspecify.annotations.NullMarked;
