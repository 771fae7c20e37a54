package jobs;

import org.apache.spark.SparkConf;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.rdd.InputFileBlockHolder;

/** Calls that Scala's compiler refuses and Java's allows. */
final class Unchecked {
    private Unchecked() {}

    static String valueOf(Broadcast<String> broadcast) {
        return broadcast.getValue();
    }

    static String hadoopSetting(SparkConf conf, String key) {
        return SparkHadoopUtil.get().newConfiguration(conf).get(key);
    }

    static String inputFile() {
        return InputFileBlockHolder.getInputFilePath() + ":" + InputFileBlockHolder.getStartOffset() + "+"
                + InputFileBlockHolder.getLength();
    }
}
