package dev.quickmatch.benchmarks.workloads

import dev.quickmatch.benchmarks.input.{Inputs, Seeded}
import dev.quickmatch.benchmarks.workloads.ScalaJoin.{Customer, Purchase}
import org.apache.spark.SparkContext

object ScalaJoin {
  final case class Customer(id: Long, name: String, email: Option[String], tags: List[String])

  final case class Purchase(customer: Long, cents: Long, coupon: Option[Int], products: List[Int])
}

/** Joins case classes that each hold an `Option` and a `List`. */
final class ScalaJoin extends ScalaWorkload {
  override protected def run(sc: SparkContext, inputs: Inputs): Long = {
    val count = inputs.scaled(1000000)
    val customers = generated(sc, 22, count) { (id, bits) =>
      val email = if ((bits & 3) == 0) None else Some(s"user$id@example.org")
      Customer(
        id.toLong,
        s"Customer $id",
        email,
        List.tabulate((bits >>> 2 & 3).toInt)(i => s"tag${bits >>> 8 * i & 63}"))
    }
    val purchases = generated(sc, 23, 2 * count) { (_, bits) =>
      val coupon = if ((bits & 3) == 0) Some((bits >>> 2 & 255).toInt) else None
      val products = List.tabulate(1 + (bits >>> 10 & 3).toInt)(i => (bits >>> 4 * i & 0xffff).toInt)
      Purchase(Seeded.below(bits, count), bits >>> 12 & 0xffff, coupon, products)
    }
    purchases
      .keyBy(_.customer)
      .join(customers.keyBy(_.id))
      .map { case (_, (purchase, customer)) => Seeded.mix(purchase.hashCode.toLong, customer.hashCode.toLong) }
      .reduce(_ + _)
  }
}
