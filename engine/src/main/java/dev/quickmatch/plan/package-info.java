/**
 * Internal. Lineage as data, and its cut into stages. Nothing here recurses over lineage.
 *
 * <p>Records are untyped from here down: the API's generics have done their work.
 */
@NullMarked
package dev.quickmatch.plan;

import org.jspecify.annotations.NullMarked;
