package org.apache.spark.sql

/** The columns of one record of `read.text`. */
trait Row extends Serializable {
  def length: Int

  def get(i: Int): Any

  def fieldIndex(name: String): Int

  def size: Int = length

  def apply(i: Int): Any = get(i)

  def isNullAt(i: Int): Boolean = get(i) == null

  def getString(i: Int): String = getAs[String](i)

  def getAs[T](i: Int): T = get(i).asInstanceOf[T]

  def getAs[T](fieldName: String): T = getAs[T](fieldIndex(fieldName))

  def toSeq: Seq[Any] = List.tabulate(length)(get)

  def mkString: String = mkString("")

  def mkString(sep: String): String = mkString("", sep, "")

  def mkString(start: String, sep: String, end: String): String = toSeq.mkString(start, sep, end)

  override def toString: String = mkString("[", ",", "]")
}

@SerialVersionUID(1L)
private final case class TextRow(value: String) extends Row {
  override def length: Int = 1

  override def get(i: Int): Any =
    if (i == 0) value else throw new ArrayIndexOutOfBoundsException(s"A line has one column, and so no column $i")

  override def fieldIndex(name: String): Int =
    if (name == "value") 0 else throw new IllegalArgumentException(s"A line has only the column value, and not $name")
}
