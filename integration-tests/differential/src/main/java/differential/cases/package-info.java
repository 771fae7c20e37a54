/**
 * At least one case for each method of the API. A case states no expected value: Spark's answer is that. Where Spark
 * leaves the answer open, as for a sample, the case returns a property that every right answer has.
 */
package differential.cases;
