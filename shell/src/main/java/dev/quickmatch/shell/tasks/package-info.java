/**
 * What code that was typed at the prompt links against, wherever it runs. This package alone goes to executors, so it
 * uses nothing else of the shell.
 */
@NullMarked
package dev.quickmatch.shell.tasks;

import org.jspecify.annotations.NullMarked;
