package org.apache.spark.storage

import dev.quickmatch.base.Internal
import dev.quickmatch.storage.CacheLevel

import java.io.Externalizable
import java.io.ObjectInput
import java.io.ObjectOutput
import java.util.concurrent.ConcurrentHashMap

/** Where a persisted RDD's partitions are kept, in what form, and on how many executors. Equal levels are one object. */
@SerialVersionUID(1L)
class StorageLevel(private var flags: Int, private var copies: Int) extends Externalizable with java.lang.Cloneable {
  import StorageLevel._

  /** For Java serialisation. */
  def this() = this(StorageLevel.Memory, 1)

  def this(useDisk: Boolean, useMemory: Boolean, useOffHeap: Boolean, deserialized: Boolean, replication: Int) =
    this(
      (if (useDisk) StorageLevel.Disk else 0) | (if (useMemory) StorageLevel.Memory else 0) |
        (if (useOffHeap) StorageLevel.OutsideHeap else 0) | (if (deserialized) StorageLevel.Objects else 0),
      replication
    )

  def useDisk: Boolean = (flags & Disk) != 0

  def useMemory: Boolean = (flags & Memory) != 0

  def useOffHeap: Boolean = (flags & OutsideHeap) != 0

  def deserialized: Boolean = (flags & Objects) != 0

  def replication: Int = copies

  /** Whether it keeps anything. */
  def isValid: Boolean = level.keepsAnything

  def toInt: Int = flags

  def description: String = level.description

  @Internal private[spark] def level: CacheLevel = new CacheLevel(useDisk, useMemory, useOffHeap, deserialized, copies)

  override def clone(): StorageLevel = new StorageLevel(flags, copies)

  override def writeExternal(out: ObjectOutput): Unit = {
    out.writeByte(flags)
    out.writeInt(copies)
  }

  override def readExternal(in: ObjectInput): Unit = {
    flags = in.readByte().toInt
    copies = in.readInt()
  }

  override def equals(other: Any): Boolean = other match {
    case level: StorageLevel => level.flags == flags && level.copies == copies
    case _ => false
  }

  override def hashCode(): Int = flags * 41 + copies

  override def toString: String =
    "StorageLevel(" + (if (useDisk) "disk, " else "") + (if (useMemory) "memory, " else "") +
      (if (useOffHeap) "offheap, " else "") + (if (deserialized) "deserialized, " else "") + copies + " replicas)"

  private def readResolve(): AnyRef = canonical(this)
}

object StorageLevel {
  private final val Disk = 8
  private final val Memory = 4
  private final val OutsideHeap = 2
  private final val Objects = 1

  private val known = new ConcurrentHashMap[StorageLevel, StorageLevel]

  val NONE: StorageLevel = apply(0, 1)
  val DISK_ONLY: StorageLevel = apply(Disk, 1)
  val DISK_ONLY_2: StorageLevel = apply(Disk, 2)
  val DISK_ONLY_3: StorageLevel = apply(Disk, 3)
  val MEMORY_ONLY: StorageLevel = apply(Memory | Objects, 1)
  val MEMORY_ONLY_2: StorageLevel = apply(Memory | Objects, 2)
  val MEMORY_ONLY_SER: StorageLevel = apply(Memory, 1)
  val MEMORY_ONLY_SER_2: StorageLevel = apply(Memory, 2)
  val MEMORY_AND_DISK: StorageLevel = apply(Disk | Memory | Objects, 1)
  val MEMORY_AND_DISK_2: StorageLevel = apply(Disk | Memory | Objects, 2)
  val MEMORY_AND_DISK_SER: StorageLevel = apply(Disk | Memory, 1)
  val MEMORY_AND_DISK_SER_2: StorageLevel = apply(Disk | Memory, 2)
  val OFF_HEAP: StorageLevel = apply(Disk | Memory | OutsideHeap, 1)

  def apply(flags: Int, replication: Int): StorageLevel = canonical(new StorageLevel(flags, replication))

  def apply(useDisk: Boolean, useMemory: Boolean, deserialized: Boolean, replication: Int = 1): StorageLevel =
    apply(useDisk, useMemory, false, deserialized, replication)

  def apply(
      useDisk: Boolean,
      useMemory: Boolean,
      useOffHeap: Boolean,
      deserialized: Boolean,
      replication: Int): StorageLevel =
    canonical(new StorageLevel(useDisk, useMemory, useOffHeap, deserialized, replication))

  def apply(in: ObjectInput): StorageLevel = {
    val level = new StorageLevel
    level.readExternal(in)
    canonical(level)
  }

  def fromString(s: String): StorageLevel = s match {
    case "NONE" => NONE
    case "DISK_ONLY" => DISK_ONLY
    case "DISK_ONLY_2" => DISK_ONLY_2
    case "DISK_ONLY_3" => DISK_ONLY_3
    case "MEMORY_ONLY" => MEMORY_ONLY
    case "MEMORY_ONLY_2" => MEMORY_ONLY_2
    case "MEMORY_ONLY_SER" => MEMORY_ONLY_SER
    case "MEMORY_ONLY_SER_2" => MEMORY_ONLY_SER_2
    case "MEMORY_AND_DISK" => MEMORY_AND_DISK
    case "MEMORY_AND_DISK_2" => MEMORY_AND_DISK_2
    case "MEMORY_AND_DISK_SER" => MEMORY_AND_DISK_SER
    case "MEMORY_AND_DISK_SER_2" => MEMORY_AND_DISK_SER_2
    case "OFF_HEAP" => OFF_HEAP
    case _ => throw new IllegalArgumentException(s"There is no storage level $s. Use one such as MEMORY_AND_DISK.")
  }

  @Internal private[spark] def of(level: CacheLevel): StorageLevel =
    if (level eq null) NONE else apply(level.disk, level.memory, level.offHeap, level.objects, level.replicas)

  private def canonical(level: StorageLevel): StorageLevel = {
    val earlier = known.putIfAbsent(level, level)
    if (earlier eq null) level else earlier
  }
}
