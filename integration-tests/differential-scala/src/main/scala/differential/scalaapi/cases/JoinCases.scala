package differential.scalaapi.cases

import differential.TextPartitioner
import differential.cases.Session
import differential.scalaapi.Show._

/** The operations on several RDDs of pairs. */
final class JoinCases(session: Session) extends Cases(session) {
  private def byText = new TextPartitioner(2)
  private def third = rdd(1, "a" -> 1.5, "e" -> 2.5)
  private def fourth = rdd(4, "b" -> Option("x"), "e" -> None)

  override def run(): Unit = {
    check("join")(List(left.join(right), left.join(right, 2), left.join(right, byText)).map(placed))
    check("leftOuterJoin") {
      List(left.leftOuterJoin(right), left.leftOuterJoin(right, 2), left.leftOuterJoin(right, byText)).map(placed)
    }
    check("rightOuterJoin") {
      List(left.rightOuterJoin(right), left.rightOuterJoin(right, 2), left.rightOuterJoin(right, byText)).map(placed)
    }
    check("fullOuterJoin") {
      List(left.fullOuterJoin(right), left.fullOuterJoin(right, 2), left.fullOuterJoin(right, byText)).map(placed)
    }
    check("outer joins of null and None") {
      val nulls = rdd[(String, String)](1, "b" -> null, "z" -> null)
      (placed(nulls.fullOuterJoin(fourth)), placed(fourth.leftOuterJoin(nulls)), placed(nulls.rightOuterJoin(fourth)))
    }
    check("join takes a partitioner from its inputs")(placed(left.join(right.partitionBy(byText))))
    check("cogroup of 2")(List(left.cogroup(right), left.cogroup(right, 2), left.cogroup(right, byText)).map(placed))
    check("cogroup of 3") {
      List(left.cogroup(right, third), left.cogroup(right, third, 2), left.cogroup(right, third, byText)).map(placed)
    }
    check("cogroup of 4") {
      List(
        left.cogroup(right, third, fourth),
        left.cogroup(right, third, fourth, 2),
        left.cogroup(right, third, fourth, byText)).map(placed)
    }
    check("cogroup matched as sequences") {
      placed(left.cogroup(right).mapValues {
        case (_, Seq()) => "none"; case (_, Seq(one)) => s"only $one"; case _ => "more"
      })
    }
    check("groupWith") {
      (
        placed(left.groupWith(right)),
        placed(left.groupWith(right, third)),
        placed(left.groupWith(right, third, fourth)))
    }
    check("subtractByKey") {
      List(left.subtractByKey(third), left.subtractByKey(third, 2), left.subtractByKey(third, byText)).map(placed)
    }
  }
}
