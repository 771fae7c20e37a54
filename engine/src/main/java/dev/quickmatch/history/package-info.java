/**
 * Internal. What a series of events adds up to: jobs, stages, executors, cached data, and what is wrong with them. The
 * status tracker and the web UI read it.
 */
@NullMarked
package dev.quickmatch.history;

import org.jspecify.annotations.NullMarked;
