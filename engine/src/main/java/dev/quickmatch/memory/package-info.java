/** Internal. An executor's memory budget, and the local disk that takes what exceeds it. */
@NullMarked
package dev.quickmatch.memory;

import org.jspecify.annotations.NullMarked;
