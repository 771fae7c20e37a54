/** Internal. The little that the JDK lacks and every layer needs. */
@NullMarked
package dev.quickmatch.base;

import org.jspecify.annotations.NullMarked;
