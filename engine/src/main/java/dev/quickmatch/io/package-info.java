/** Internal. Input and output through Hadoop's file systems. */
@NullMarked
package dev.quickmatch.io;

import org.jspecify.annotations.NullMarked;
