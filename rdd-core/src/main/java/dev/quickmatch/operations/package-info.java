/**
 * The API's operations that are made of others: sampling, zips, pipes, selections and estimates. The engine below sees
 * only the few ops that they are built from.
 */
@NullMarked
package dev.quickmatch.operations;

import org.jspecify.annotations.NullMarked;
