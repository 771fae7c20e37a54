/**
 * Runs Python jobs. To the engine, a Python RDD is an RDD of <em>batches</em>: byte arrays that each hold many records,
 * and that only Python reads.
 */
@NullMarked
package dev.quickmatch.python;

import org.jspecify.annotations.NullMarked;
