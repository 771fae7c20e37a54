/**
 * Internal. One application on the driver: its start and stop, its files and jars, and the running of the program's
 * {@code main}.
 */
@NullMarked
package dev.quickmatch.driver.application;

import org.jspecify.annotations.NullMarked;
