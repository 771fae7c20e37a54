/**
 * Internal. Every operation on RDDs, written once for all languages: sources, transformations, actions, saves, caching
 * and checkpoints.
 */
@NullMarked
package dev.quickmatch.driver.operations;

import org.jspecify.annotations.NullMarked;
