/** Internal. What a series of events adds up to: jobs, stages, executors, cached data, and what is wrong with them. */
@NullMarked
package dev.quickmatch.history;

import org.jspecify.annotations.NullMarked;
