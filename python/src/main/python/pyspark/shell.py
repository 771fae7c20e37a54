"""What `bin/pyspark` runs before its first prompt."""

import platform

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext

print(f"Quickmatch with Python {platform.python_version()}. The context is in sc, and a session in spark.")
print(f"Master {sc.master}, application {sc.applicationId}" + (f", web UI {sc.uiWebUrl}" if sc.uiWebUrl else ""))
