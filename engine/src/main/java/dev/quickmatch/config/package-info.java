/** Internal. Every setting, typed, with its default and one line of help. */
@NullMarked
package dev.quickmatch.config;

import org.jspecify.annotations.NullMarked;
