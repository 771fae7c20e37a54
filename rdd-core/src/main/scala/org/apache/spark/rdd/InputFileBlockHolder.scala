package org.apache.spark.rdd

import dev.quickmatch.executor.RunningTaskContext
import dev.quickmatch.io.Split
import org.apache.hadoop.fs.Path
import org.apache.spark.unsafe.types.UTF8String

import java.net.URI

/** The part of a file that this thread's task opened last. Without one, the path is empty and the numbers are -1. */
object InputFileBlockHolder {
  def getInputFilePath: UTF8String = new UTF8String(current.fold("")(range => new Path(URI.create(range.uri)).toString))

  def getStartOffset: Long = current.fold(-1L)(_.start)

  def getLength: Long = current.fold(-1L)(_.length)

  /** For a subclass of `RDD` that reads files. */
  def set(filePath: String, startOffset: Long, length: Long): Unit =
    note(
      new Split.FileRange(
        new Path(filePath).toUri.toString,
        startOffset,
        length,
        java.util.Collections.emptyList[String]))

  def unset(): Unit = note(null)

  private def note(split: Split): Unit = Option(RunningTaskContext.current()).foreach(_.setOpenSplit(split))

  private def current: Option[Split.FileRange] =
    Option(RunningTaskContext.current()).flatMap(task => Option(task.openFileRange()))
}
