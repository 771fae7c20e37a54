package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What a program sees of the engine's partitioners, task contexts and job history through the API's types. */
class EngineTypesTest {
    private static JavaSparkContext sc;

    @BeforeAll
    static void start() {
        sc = new JavaSparkContext("local[2,2]", "types", new SparkConf().set("spark.ui.enabled", "false"));
    }

    @AfterAll
    static void stop() {
        sc.close();
    }

    private static JavaPairRDD<Integer, Integer> pairs() {
        return sc.parallelize(List.of(5, 3, 8, 1, 9, 2), 3).keyBy(number -> number);
    }

    @Test
    void aPartitionerThatTheEngineChoseIsSparksAndSavesTheNextShuffle() {
        for (JavaPairRDD<Integer, Integer> placed :
                List.of(pairs().reduceByKey(Integer::sum), pairs().subtractByKey(pairs()))) {
            assertThat(placed.partitioner().get()).isExactlyInstanceOf(HashPartitioner.class);
            assertThat(placed.partitionBy(new HashPartitioner(3)).id()).isEqualTo(placed.id());
        }
    }

    @Test
    void aProgramsPartitionerAndASortsAreHandedOnAsTheyAre() {
        Partitioner own = new HashPartitioner(3);
        JavaPairRDD<Integer, Integer> sorted = pairs().sortByKey();

        assertThat(pairs().partitionBy(own).join(pairs()).partitioner().get()).isSameAs(own);
        assertThat(sorted.join(pairs()).partitioner().get())
                .isSameAs(sorted.partitioner().get());
        assertThat(sorted.filterByRange(1, 1).getNumPartitions()).isOne();
    }

    @Test
    void aTaskHasOneContextObjectWhichItsListenersGetToo() {
        List<Boolean> same = pairs().map(pair -> {
                    TaskContext context = TaskContext.get();
                    context.addTaskCompletionListener(ended -> assertThat(ended).isSameAs(context));
                    return context == TaskContext.get();
                })
                .collect();

        assertThat(same).hasSize(6).containsOnly(true);
    }

    @Test
    void theStatusTrackerKnowsTagsAndCountsTasksWithoutAWebUi() {
        sc.addJobTag("nightly");
        pairs().foreach(pair -> {
            if (pair._1() == 5 && TaskContext.get().attemptNumber() == 0) {
                throw new IllegalStateException("once");
            }
        });
        sc.clearJobTags();

        int[] tagged = sc.sc().statusTracker().getJobIdsForTag("nightly");
        assertThat(tagged).hasSize(1);
        SparkJobInfo job = sc.statusTracker().getJobInfo(tagged[0]);
        assertThat(job.status()).isEqualTo(JobExecutionStatus.SUCCEEDED);
        SparkStageInfo stage = sc.statusTracker().getStageInfo(job.stageIds()[0]);
        assertThat(List.of(stage.numTasks(), stage.numActiveTasks(), stage.numCompletedTasks(), stage.numFailedTasks()))
                .containsExactly(3, 0, 3, 1);
        assertThat(stage.name()).startsWith("foreach at EngineTypesTest.java:");
        assertThat(stage.submissionTime()).isPositive();
    }
}
