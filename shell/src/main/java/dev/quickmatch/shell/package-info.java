/**
 * The shell: JShell compiles what is typed, and this package runs it in the driver's JVM. It rewrites each class so
 * that variables and methods are reached through slots, of which every task has its own. {@code docs/shell.md} has the
 * rules.
 */
@NullMarked
package dev.quickmatch.shell;

import org.jspecify.annotations.NullMarked;
