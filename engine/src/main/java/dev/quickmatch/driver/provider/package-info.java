/** Internal. Starting executors: the interface of a cluster manager, and the providers of the local masters. */
@NullMarked
package dev.quickmatch.driver.provider;

import org.jspecify.annotations.NullMarked;
