/** Internal. Staging, submitting and following an application, and the driver's end of client mode. */
@NullMarked
package dev.quickmatch.yarn.client;

import org.jspecify.annotations.NullMarked;
