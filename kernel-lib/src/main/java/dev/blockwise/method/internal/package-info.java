/** What several methods share: block problems, prices and post-mortems. Not API. */
@NullMarked
package dev.blockwise.method.internal;

import org.jspecify.annotations.NullMarked;
