/** Internal. Cached partitions and broadcast values. */
@NullMarked
package dev.quickmatch.storage;

import org.jspecify.annotations.NullMarked;
