/**
 * Internal. Encodes and decodes records. Functions are serialised in {@code closure}, and keys are compared and hashed
 * in {@code key}.
 *
 * <p>Records travel in chunks. A chunk describes its records' {@link dev.quickmatch.codec.Shape} once, and the records
 * follow without tags or class names. The shape is learnt from the records and checked on each. Chunks live only as
 * long as their application, so the format has no version.
 */
@NullMarked
package dev.quickmatch.codec;

import org.jspecify.annotations.NullMarked;
