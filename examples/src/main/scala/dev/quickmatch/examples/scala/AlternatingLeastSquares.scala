package dev.quickmatch.examples.scala

import org.apache.spark.SparkConf
import org.apache.spark.SparkContext

import java.util.Locale
import java.util.Random

/**
 * Explains a matrix of ratings by a few factors for each user and each film. With one side's factors fixed, those of the
 * other side are independent least-squares problems, which tasks solve in parallel.
 */
object AlternatingLeastSquares {
  private type Matrix = Array[Array[Double]]

  private val Users = 300
  private val Films = 200
  private val Factors = 4
  private val Noise = 0.1
  private val Regularisation = 0.01

  def main(args: Array[String]): Unit = {
    val iterations = args match {
      case Array() => 4
      case Array(number) if number.matches("\\d{1,6}") => number.toInt
      case _ =>
        System.err.println("Usage: scala.AlternatingLeastSquares [ITERATIONS]")
        sys.exit(1)
    }
    val random = new Random(1)
    val matrix = product(randomFactors(Users, random), randomFactors(Films, random))
      .map(_.map(_ + Noise * random.nextGaussian()))
    val sc = new SparkContext(new SparkConf())
    // Every job needs the ratings. As a broadcast they reach each executor once, and not with every job.
    val ratings = sc.broadcast(matrix)

    var films = randomFactors(Films, random)
    for (iteration <- 1 to iterations) {
      val users = sc.parallelize(0 until Users).map(user => fit(films, ratings.value(user))).collect()
      films = sc.parallelize(0 until Films).map(film => fit(users, ratings.value.map(_(film)))).collect()
      println("Iteration %d: error %.4f".formatLocal(Locale.ROOT, iteration, error(matrix, product(users, films))))
    }
    sc.stop()
  }

  /** The factors that best give these ratings, one with each of the others: the x of (AᵀA + λI) x = Aᵀb. */
  private def fit(others: Matrix, ratings: Array[Double]): Array[Double] = {
    val columns = others.transpose
    val equations = product(columns, columns :+ ratings)
    for (i <- 0 until Factors) equations(i)(i) += Regularisation
    // Gauss-Jordan elimination. The matrix is positive definite, so no pivot is zero.
    for (pivot <- 0 until Factors; row <- 0 until Factors if row != pivot) {
      val share = equations(row)(pivot) / equations(pivot)(pivot)
      for (j <- 0 to Factors) equations(row)(j) -= share * equations(pivot)(j)
    }
    Array.tabulate(Factors)(i => equations(i)(Factors) / equations(i)(i))
  }

  /** The root of the mean squared error. It cannot fall much below the noise. */
  private def error(ratings: Matrix, estimates: Matrix): Double =
    math.sqrt(
      ratings.flatten.zip(estimates.flatten[Double]).map { case (a, b) => (a - b) * (a - b) }.sum / Users / Films)

  /** The dot product of each row of the first with each row of the second. */
  private def product(first: Matrix, second: Matrix): Matrix =
    first.map(row => second.map(other => row.lazyZip(other).map(_ * _).sum))

  private def randomFactors(rows: Int, random: Random): Matrix =
    Array.fill(rows)(random.doubles(Factors.toLong, -1, 1).toArray)
}
