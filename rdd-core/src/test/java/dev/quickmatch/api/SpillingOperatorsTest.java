package dev.quickmatch.api;

import org.apache.spark.SparkConf;

class SpillingOperatorsTest extends Operators {
    @Override
    protected SparkConf conf() {
        return new SparkConf().setMaster("local[2,2]").set("quickmatch.memory.budget", "400k");
    }
}
