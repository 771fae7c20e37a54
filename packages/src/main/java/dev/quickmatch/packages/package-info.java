/** Internal. {@code --packages}, through Maven Resolver. The launcher loads this module only for a job that asks. */
@NullMarked
package dev.quickmatch.packages;

import org.jspecify.annotations.NullMarked;
