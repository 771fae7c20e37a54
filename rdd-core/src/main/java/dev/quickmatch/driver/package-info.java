/** Internal. One application: its event loop, its jobs, its executors and whoever provides them. */
@NullMarked
package dev.quickmatch.driver;

import org.jspecify.annotations.NullMarked;
