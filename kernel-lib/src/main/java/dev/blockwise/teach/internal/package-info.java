/** Machinery of the teaching tools. Not API. */
@NullMarked
package dev.blockwise.teach.internal;

import org.jspecify.annotations.NullMarked;
