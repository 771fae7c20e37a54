package jobs

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext
import org.apache.spark.mllib.fpm.FPGrowth
import org.apache.spark.mllib.recommendation.ALS
import org.apache.spark.mllib.recommendation.Rating

/** Prints what MLlib's FP-growth finds, and whether its ALS explains ratings that have two factors. */
object Recommendations {
  def main(args: Array[String]): Unit = {
    val sc = new SparkContext(new SparkConf().setAppName("recommendations"))
    val baskets = sc.parallelize(1 to 600, 3).map(n => (2 to 9).filter(n % _ == 0).map("by" + _).toArray)
    val model = new FPGrowth().setMinSupport(0.1).setNumPartitions(2).run(baskets)
    println(model.freqItemsets.map(set => set.items.sorted.mkString("+") + "=" + set.freq).collect().sorted.toList)
    println(model.generateAssociationRules(0.9).count().toString + " rules")

    val ratings = sc.parallelize(0 until 1200, 3).map { n =>
      val (user, film) = (n / 30, n % 30)
      Rating(user, film, (user % 3) * (film % 2) + (user % 2) * (film % 4) * 0.5)
    }
    val factors = new ALS().setRank(2).setIterations(10).setLambda(0.001).setBlocks(2).setSeed(1).run(ratings)
    val predicted = factors.predict(ratings.map(rating => (rating.user, rating.product)))
    val errors =
      ratings.union(predicted).groupBy(r => (r.user, r.product)).values.map(two => two.head.rating - two.last.rating)
    println(s"${predicted.count()} predictions, close: ${errors.map(math.abs).max() < 0.1}")
    println(factors.recommendProductsForUsers(1).lookup(5).flatten.map(_.product % 4).toList)
    sc.stop()
  }
}
