/**
 * Internal. Decides what runs where. It is a pure state machine: events go in and commands come out, and it has no
 * thread, lock, socket or clock.
 */
@NullMarked
package dev.quickmatch.scheduler;

import org.jspecify.annotations.NullMarked;
