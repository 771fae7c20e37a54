/** Internal. The messages between the driver and executors, and among executors. */
@NullMarked
package dev.quickmatch.protocol;

import org.jspecify.annotations.NullMarked;
