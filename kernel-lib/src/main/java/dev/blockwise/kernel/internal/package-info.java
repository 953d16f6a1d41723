/** What the command line and notebook cells need of the kernel. Not API. */
@NullMarked
package dev.blockwise.kernel.internal;

import org.jspecify.annotations.NullMarked;
