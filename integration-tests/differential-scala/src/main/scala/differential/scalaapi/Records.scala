package differential.scalaapi

/** The classes that jobs declare for their records. */
object Records {
  final case class Point(x: Int, y: Double)

  final case class Visit(user: String, at: Long, place: Option[Point], tags: List[String], day: Day.Value)

  final case class Box[T](content: T)

  /** Its equality ignores the second list of parameters. */
  final case class Labelled(id: Int)(val label: String)

  final case class Word(text: String) {
    @transient lazy val upper: String = text.toUpperCase(java.util.Locale.ROOT)
    lazy val length: Int = text.length
  }

  final case class Tally(var count: Long, weights: Array[Double])

  /** Equal whatever the case of its letters. */
  final case class Caseless(text: String) {
    override def equals(other: Any): Boolean = other match {
      case Caseless(otherText) => text.equalsIgnoreCase(otherText)
      case _ => false
    }
    override def hashCode: Int = text.length
  }

  final class Account(val number: Int, val owner: String) extends Ordered[Account] with Serializable {
    override def compare(other: Account): Int = Integer.compare(other.number, number)
    override def equals(other: Any): Boolean = other match {
      case account: Account => account.number == number
      case _ => false
    }
    override def hashCode: Int = -number
    override def toString: String = s"Account($number, $owner)"
  }

  final class Metres(val value: Double) extends AnyVal with Serializable {
    override def toString: String = s"$value m"
  }

  object Day extends Enumeration {
    val Monday, Tuesday, Wednesday: Value = Value
    val Sunday: Value = Value(10, "rest")
  }

  sealed trait Tree extends Product with Serializable
  case object Leaf extends Tree
  final case class Branch(left: Tree, value: Int, right: Tree) extends Tree
}
