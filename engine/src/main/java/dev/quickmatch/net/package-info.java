/**
 * Internal. Authenticated connections that carry records, encrypted on request. Both ends prove the application's
 * secret before either decodes a byte from the other.
 */
@NullMarked
package dev.quickmatch.net;

import org.jspecify.annotations.NullMarked;
