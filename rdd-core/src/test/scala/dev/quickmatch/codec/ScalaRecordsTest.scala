package dev.quickmatch.codec

import java.util.{ArrayList, Collections, HashMap, TreeMap}

import scala.collection.mutable
import scala.util.{Properties, Random}

import dev.quickmatch.codec.ScalaRecords._
import dev.quickmatch.codec.closure.SelfContainedRecord
import dev.quickmatch.config.Settings
import org.junit.jupiter.api.Assertions.{assertEquals, assertFalse, assertSame, assertTrue}
import org.junit.jupiter.api.Test

class ScalaRecordsTest {
  private def newCodecs(serializer: String, fastPaths: Boolean, recordsBeforeCompiling: Int): Codecs = {
    val settings = new HashMap[String, String]
    settings.put("spark.serializer", s"org.apache.spark.serializer.${serializer}Serializer")
    settings.put("quickmatch.fastPaths", fastPaths.toString)
    new Codecs(getClass.getClassLoader, new Settings(settings), recordsBeforeCompiling)
  }

  private val serializers = Seq("Java", "Kryo")
  private val learning = serializers.map(newCodecs(_, fastPaths = true, Int.MaxValue))
  private val compiling = serializers.map(newCodecs(_, fastPaths = true, 0))
  private val general = serializers.map(newCodecs(_, fastPaths = false, Int.MaxValue))

  private def encode(codecs: Codecs, records: Seq[Any]): (RecordEncoder, ArrayList[Array[Byte]]) = {
    val chunks = new ArrayList[Array[Byte]]
    val encoder = codecs.newEncoder()
    val writer = encoder.newWriter(ChunkWriter.CHUNK_BYTES, chunk => assertTrue(chunks.add(chunk)))
    records.foreach(writer.write(_))
    writer.flush()
    (encoder, chunks)
  }

  private def roundTrip(codecs: Codecs, records: Seq[Any]): List[Any] = {
    val copies = codecs.decode(encode(codecs, records)._2.iterator)
    List.fill(records.size)(copies.next())
  }

  private def throughCheckpoint(codecs: Codecs, record: Any): Any = {
    val bytes = PortableSerial.writeRecord(Array[Any](record), codecs)
    PortableSerial.read(bytes, bytes.length, codecs).asInstanceOf[Array[Any]](0)
  }

  /** By shape, compiled or not, by Kryo, inside a Java stream, in a function, and through a checkpoint. */
  private def copiesOf[T](record: T): Seq[T] = {
    val direct = (learning ++ compiling ++ general).map(_.copy(record))
    val sorted = new TreeMap[String, Any]
    sorted.put("", record)
    val indirect = learning.flatMap { codecs =>
      Seq(
        codecs.copy(sorted).asInstanceOf[TreeMap[String, Any]].get(""),
        new SelfContainedRecord(record, codecs).open(codecs.loader),
        throughCheckpoint(codecs, record)
      )
    }
    (direct ++ indirect).map(_.asInstanceOf[T])
  }

  private def hasShape(records: Any*): Boolean =
    learning.forall(!encode(_, records)._1.shape.plain.hasOpaquePart)

  @Test def aCopyIsEqualAndOfTheSameClass(): Unit =
    for (record <- withShapes ++ withoutShapes; copy <- copiesOf(record)) {
      assertEquals(record, copy)
      assertEquals(record.getClass, copy.getClass)
    }

  @Test def theUsualRecordsHaveShapes(): Unit =
    withShapes.foreach(record => assertTrue(hasShape(record), record.getClass.getName))

  @Test def oneShapeTakesAllCasesOfAType(): Unit = {
    val records = Seq.tabulate(1000) { i =>
      val email = if (i % 3 == 0) None else Some(i.toString)
      val pair: (Any, Any) = if (i % 5 == 0) (i, i) else (i, "a")
      (Customer(i.toLong, email, List.fill(i % 4)("a"), if (i % 2 == 0) Low else High, new Metres(i)), pair)
    }
    assertTrue(hasShape(records: _*))
    assertTrue(encode(learning.head, records)._2.size < 8)
    compiling.foreach(codecs => assertEquals(records, roundTrip(codecs, records)))
  }

  @Test def aSingletonComesBackAsItself(): Unit =
    for (record <- Seq[Any](None, Nil, (), Low, Marker, Colour, Colour.Red, Symbol("a"))) {
      copiesOf(record).foreach(assertSame(record, _))
      copiesOf(Box(List(record))).foreach(copy => assertSame(record, copy.content.asInstanceOf[List[Any]].head))
      assertSame(record, new DeepCopier(_ => null).copy(record, Collections.emptyList[AnyRef]))
    }

  @Test def aLongListNeedsNoStack(): Unit = {
    val list = List.range(0, 100000)
    copiesOf(list).foreach(copy => assertTrue(list == copy))
    assertTrue(new LosslessCopyCheck(learning.head).isLossless(list))
  }

  @Test def aCopiedBufferCanGrow(): Unit =
    for (buffer <- Seq(mutable.ListBuffer(1, 2), mutable.ArrayBuffer(1, 2)); copy <- copiesOf(buffer))
      assertEquals(List(1, 2, 3), (copy += 3).toList)

  @Test def aCopyIteratesInTheSameOrder(): Unit = {
    val source = new Random(1)
    for (size <- 0 to 40) {
      val keys = List.fill(size)(source.nextInt())
      val shrunk = mutable.Set(keys ++ (1 to 200): _*) --= 1 to 200
      val tables = Seq[Iterable[Any]](shrunk, mutable.Map(keys.map(_ -> 1): _*))
      val ordered = Seq[Iterable[Any]](keys.toSet, keys.map(_ -> 1).toMap) ++
        tables.filterNot(_ => Properties.versionNumberString.startsWith("2.12"))
      for (record <- ordered; codecs <- learning ++ general)
        assertEquals(record.toList, codecs.copy(record).asInstanceOf[Iterable[Any]].toList)
    }
  }

  @Test def lazyValuesAndOuterObjectsStillWork(): Unit = {
    val cached = Cached(2)
    assertEquals(10, cached.twice + cached.thrice)
    copiesOf(cached).foreach(copy => assertEquals((4, 6), (copy.twice, copy.thrice)))
    val outer = new Outer(40)
    copiesOf(outer.Inner(2)).foreach(copy => assertEquals(42, copy.total))
  }

  @Test def aDecimalKeepsItsScaleAndContext(): Unit = {
    val decimal = BigDecimal("1.50", new java.math.MathContext(3))
    copiesOf(decimal).foreach(copy => assertEquals("1.50 0.214", s"$copy ${copy / 7}"))
  }

  @Test def whatCanChangeStaysShared(): Unit = {
    val buffer = mutable.ArrayBuffer(1)
    copiesOf((Some(buffer), List(buffer))).foreach(copy => assertSame(copy._1.get, copy._2.head))
    val node = new Node(Nil)
    node.neighbours = List(node)
    copiesOf(node).foreach(copy => assertSame(copy, copy.neighbours.head))
  }

  /** Scala's own serial form of a list cannot hold such a cycle either. */
  @Test def aCollectionThatItsElementsReferToIsNeverReadAsNull(): Unit = {
    val node = new Node(Nil)
    node.neighbours = List(node)
    for (codecs <- learning) {
      val copy = scala.util.Try(codecs.copy(node.neighbours).asInstanceOf[List[Node]])
      assertTrue(copy.fold(_.isInstanceOf[ClassCastException], list => list.head.neighbours eq list))
    }
  }

  @Test def onlyATransientFieldMakesACopyLossy(): Unit = {
    val check = new LosslessCopyCheck(learning.head)
    assertTrue(check.isLossless(Map(Colour.Red -> Customer(1, None, List("a"), Low, new Metres(1)))))
    assertFalse(check.isLossless(Vector(Some(Cached(1)))))
  }

  @Test def randomRecordsSurviveEveryWay(): Unit =
    for (seed <- 0 until 40) {
      val source = new Random(seed)
      val records = List.fill(25)(ScalaRecords.random(source, seed % 4))
      val ways = learning ++ general ++ compiling.filter(_ => seed < 8)
      ways.foreach(codecs => assertEquals(records, roundTrip(codecs, records), s"seed $seed"))
      learning.foreach(codecs => assertEquals(records, throughCheckpoint(codecs, records), s"seed $seed"))
    }
}
