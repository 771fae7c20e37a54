/**
 * Programs that print one line for each case, as {@code name = outcome}, in a form that does not depend on the engine.
 * {@code DifferentialIT} runs the same class files on Spark and on Quickmatch, and compares the lines.
 */
package differential;
