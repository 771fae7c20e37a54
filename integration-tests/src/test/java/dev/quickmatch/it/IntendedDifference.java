package dev.quickmatch.it;

import java.util.LinkedHashMap;
import java.util.Map;

/** A case on which the engines differ by design. The topic names its row in {@code docs/compatibility.md}. */
record IntendedDifference(String topic, String spark, String ours) {
    /** Under each topic, a row is a case, what Spark gives, and what we give. */
    private static final String JAVA = """
            Arrays and enums as keys
              distinct arrays        | 2L | 1L
              reduceByKey array keys | 4L | 1L

            Numbers as keys
              distinct mixed types           | ["1", 1]   | ["1", 1, 1L]
              distinct zeros and NaN         | [0.0, NaN] | [-0.0, 0.0, NaN]
              doubles distinct zeros and NaN | 2L         | 3L
              countByValue of equal numbers  | 1          | 3
              collectAsMap of equal numbers  | 1          | 2
              lookup an equal number         | [1]        | []

            Nulls
              reduceByKeyLocally null values | {"a": 1} | {"a": -1}
              collectionAccumulator null     | []       | [1, null]
              flatMapToDouble null           | throws SparkException from NullPointerException | [1.0, null]

            Calls that Spark refuses
              collect then add                      | throws UnsupportedOperationException | accepted
              collect then sort                     | throws UnsupportedOperationException | accepted
              collectAsMap then put                 | throws UnsupportedOperationException | accepted
              collectAsMap after fromJavaRDD        | throws ClassCastException            | {1: 2}
              reduceByKeyLocally without partitions | throws UnsupportedOperationException | {}
              statistics of no partitions           | [0.0, throws UnsupportedOperationException] | [0.0, 0.0]
              lookup when hashed to no partitions   | throws ArithmeticException           | []
              StorageLevel 40 replicas              | throws AssertionError | StorageLevel(disk, 40 replicas)
              sampleByKey nothing with replacement \
                | throws SparkException from org.apache.commons.math3.exception.NotStrictlyPositiveException | 0L

            Checkpoints
              checkpoint after an action | [4L, false] | [4L, true]

            `JavaDoubleRDD`
              doubles storage level and name | [false, null] | [true, "d"]

            Serialisers
              map to an unserialisable result | throws SparkException | 1

            `parallelize`
              parallelize no slices, at the call | accepted | throws IllegalArgumentException

            Reused Writables
              hadoopFile collected as it is | throws SparkException \
              | [(LongWritable(0), Text(a\\u00091)), (LongWritable(4), Text(b\\u00092)), (LongWritable(8), Text(c))]
              hadoopFile cached as it is | ["10=", "10=", "10="] | ["0=a\\u00091", "4=b\\u00092", "8=c"]
            RDDs inside functions
              iterator | [30, 40] | throws SparkException
            Exceptions
              binaryRecords of length 0 | throws SparkException from ArithmeticException | throws IllegalArgumentException
              addFile another of the same name | throws SparkException | throws IllegalArgumentException
              TaskContext listener throws \
              | [throws SparkException from util.TaskCompletionListenerException, ["second saw ArithmeticException", "first saw ArithmeticException", \
            "second completed true, failed true", "first completed true, failed true"]] \
              | [throws SparkException from ArithmeticException, ["second saw ArithmeticException", "first saw ArithmeticException", \
            "second completed true, failed true", "first completed true, failed true"]]
              zip unequal partition counts, at the call | accepted | throws IllegalArgumentException
              top negative \
                | throws SparkException from IllegalArgumentException | throws IllegalArgumentException
              takeOrdered negative \
                | throws SparkException from IllegalArgumentException | throws IllegalArgumentException
              aggregate unserialisable zero | throws java.io.NotSerializableException | throws IllegalArgumentException
              broadcast unserialisable      | throws java.io.NotSerializableException | throws IllegalArgumentException
              aggregateByKey unserialisable zero, at the call \
                | throws java.io.NotSerializableException | throws IllegalArgumentException
              partitionBy too high an index \
                | throws SparkException from ArrayIndexOutOfBoundsException \
                | throws SparkException from IllegalArgumentException
              partitionBy a negative index \
                | throws SparkException from ArrayIndexOutOfBoundsException \
                | throws SparkException from IllegalArgumentException
              pipe no command \
                | throws SparkException from ArrayIndexOutOfBoundsException \
                | throws SparkException from IllegalArgumentException
              accumulator unregistered in a task \
                | throws SparkException from UnsupportedOperationException \
                | throws SparkException from java.io.InvalidObjectException
              broadcast destroyed, in a function \
                | throws SparkException from java.io.IOException | throws SparkException
              context without a master  | throws SparkException | throws SparkException from IllegalArgumentException
              context without a name    | throws SparkException | throws SparkException from IllegalArgumentException
              context with a bad master | throws SparkException | throws SparkException from IllegalArgumentException
              context with no threads   | throws SparkException | throws SparkException from IllegalArgumentException
              textFile nested folder \
                | throws java.io.IOException | throws org.apache.hadoop.mapred.InvalidInputException
            """;

    private static final String SCALA = """
            Arrays and enums as keys
              reduceByKey array keys       | throws SparkException | 1L
              countByValueApprox of arrays | throws SparkException | 1

            RDDs inside functions
              iterator inside a function       | 2 unpartitioned [int[30, 40], int[10, 20]] | throws SparkException
              Kryo: iterator inside a function | 2 unpartitioned [int[30, 40], int[10, 20]] | throws SparkException

            Numbers as keys
              reduceByKey equal numbers | int[24, 7] | int[1, 16, 2, 4, 8]
              distinct equal numbers    | 2L         | 5L

            Exceptions
              a function returns from its method \
                | throws util.ReturnStatementInClosureException | throws SparkException from java.io.NotSerializableException
              Kryo: a function returns from its method \
                | throws util.ReturnStatementInClosureException | throws SparkException from java.io.NotSerializableException

            Lineage
              dependencies of a range         | 0       | 1
              dependencies after a checkpoint | (1L, 1) | (1L, 0)

            Serialisers
              Kryo: a Map with a default | throws SparkException from java.util.NoSuchElementException | 9
            """;

    private static final String ONLY_SCALA_2_12 = """
            Version
              version | "3.5" | "4.3"
            """;

    static final Map<String, IntendedDifference> IN_JAVA = parse(JAVA);

    static Map<String, IntendedDifference> inScala(Spark spark) {
        return parse(spark == Spark.SCALA_2_12 ? SCALA + ONLY_SCALA_2_12 : SCALA);
    }

    boolean is(String sparksOutcome, String ourOutcome) {
        return spark.equals(sparksOutcome) && ours.equals(ourOutcome);
    }

    private static Map<String, IntendedDifference> parse(String table) {
        Map<String, IntendedDifference> byCase = new LinkedHashMap<>();
        String topic = "";
        for (String line : table.lines().toList()) {
            if (line.startsWith(" ")) {
                String[] cells = line.strip().split(" +\\| ", -1);
                byCase.put(cells[0], new IntendedDifference(topic, cells[1], cells[2]));
            } else {
                topic = line;
            }
        }
        return byCase;
    }
}
