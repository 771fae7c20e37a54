/**
 * Internal. The command line of {@code spark-submit}. A script starts two JVMs with the same arguments: {@link
 * dev.quickmatch.launcher.DriverJvm} works out the options of the second, in which {@link
 * dev.quickmatch.launcher.SparkSubmit} runs the program or submits it to YARN.
 */
@NullMarked
package dev.quickmatch.launcher;

import org.jspecify.annotations.NullMarked;
