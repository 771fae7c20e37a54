/** Internal. Runs tasks, and serves their blocks to other executors. */
@NullMarked
package dev.quickmatch.executor;

import org.jspecify.annotations.NullMarked;
