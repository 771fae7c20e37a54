/**
 * Internal. What runs in YARN's containers: the ApplicationMaster, which keeps the books of containers and hosts a
 * cluster-mode driver, and the executors' entry point. The public types are what it agrees on with the submitter.
 */
@NullMarked
package dev.quickmatch.yarn.am;

import org.jspecify.annotations.NullMarked;
