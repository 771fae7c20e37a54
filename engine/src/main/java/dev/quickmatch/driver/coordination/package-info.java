/**
 * Internal. Carries jobs from the program's threads to the scheduler and on to executors, and their results,
 * accumulator updates and events back.
 */
@NullMarked
package dev.quickmatch.driver.coordination;

import org.jspecify.annotations.NullMarked;
