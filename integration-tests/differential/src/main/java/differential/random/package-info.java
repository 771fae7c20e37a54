/**
 * Random programs over random data, each made from a seed. Every RDD holds pairs of objects, so that any step fits any
 * other. A program tracks how much of each RDD's layout Spark defines, and shows all of that and no more.
 */
package differential.random;
