/** The classes that records have in real programs, what Spark can do with each, and how to tell one changed. */
package differential.kinds;
