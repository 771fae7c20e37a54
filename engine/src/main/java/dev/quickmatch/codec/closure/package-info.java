/**
 * Internal. Shipping closures: Java serialisation of the program's functions, whether tasks can share one copy, and
 * what a bad one captures.
 */
@NullMarked
package dev.quickmatch.codec.closure;

import org.jspecify.annotations.NullMarked;
