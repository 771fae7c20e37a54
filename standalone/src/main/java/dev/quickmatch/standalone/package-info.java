/**
 * Internal. The cluster manager behind {@code spark://}: the master, the workers, and the driver's and the submitter's
 * ends. The public types are what the launcher and the scripts start.
 */
@NullMarked
package dev.quickmatch.standalone;

import org.jspecify.annotations.NullMarked;
