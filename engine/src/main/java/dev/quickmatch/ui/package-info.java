/** Internal. The progress bar, the web pages with their JSON, and the report of an event log. */
@NullMarked
package dev.quickmatch.ui;

import org.jspecify.annotations.NullMarked;
