/** Teaching tools: comparisons of methods, published against computed values, and exercises. */
@NullMarked
package dev.blockwise.teach;

import org.jspecify.annotations.NullMarked;
