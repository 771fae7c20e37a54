package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class LocalOperatorsTest extends Operators {
    @Override
    protected SparkConf conf() {
        return new SparkConf().setMaster("local[2,2]");
    }

    @Test
    void combiningDoesNotPauseForValuesThatAShuffleWouldChange() {
        List<Integer> sums = numbers(140_000, 1)
                .mapToPair(n -> new Tuple2<>(n % 70_000, new CombiningAndPairingTest.Note(1)))
                .reduceByKey((a, b) -> {
                    a.total += b.amount;
                    return a;
                })
                .map(pair -> pair._2().total)
                .distinct()
                .collect();

        assertThat(sums).containsExactly(1);
    }
}
