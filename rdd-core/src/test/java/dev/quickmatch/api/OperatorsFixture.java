package dev.quickmatch.api;

import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** The context and the data that each part of {@link Operators} works with. */
public interface OperatorsFixture {
    JavaSparkContext sc();

    default JavaRDD<Integer> numbers(int count, int partitions) {
        return sc().parallelize(Operators.range(count), partitions);
    }

    default JavaPairRDD<Integer, Integer> keyed(int count, int keys) {
        return numbers(count, 3).mapToPair(n -> new Tuple2<>(n % keys, n));
    }
}
