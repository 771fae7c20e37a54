/** Internal. When two keys are equal, and a hash of a key that is the same in every JVM. */
@NullMarked
package dev.quickmatch.codec.key;

import org.jspecify.annotations.NullMarked;
