/**
 * Internal. Lineage as data, and the stages that are built from it. Nothing here recurses over lineage.
 *
 * <p>Records are untyped from here down: the API's generics have done their work.
 */
@NullMarked
package dev.quickmatch.plan;

import org.jspecify.annotations.NullMarked;
