/** Internal. What happens in an application, as records, and the log that keeps them. */
@NullMarked
package dev.quickmatch.events;

import org.jspecify.annotations.NullMarked;
