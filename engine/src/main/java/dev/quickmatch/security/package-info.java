/** Internal. Who the application is towards Hadoop: its login, its delegation tokens and its access lists. */
@NullMarked
package dev.quickmatch.security;

import org.jspecify.annotations.NullMarked;
