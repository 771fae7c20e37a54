package org.apache.spark

import dev.quickmatch.executor.FilesRoot

import java.io.File

/** Finds the files given with `--files` or `addFile`, on the driver and on executors. */
object SparkFiles {

  /** Returns the absolute path of a file, given its name or alias. */
  def get(filename: String): String = new File(getRootDirectory(), filename).getAbsolutePath

  def getRootDirectory(): String = FilesRoot.get().toString
}
