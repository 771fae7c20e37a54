package dev.quickmatch.api;

import org.apache.spark.SparkConf;

class LocalOperatorsTest extends Operators {
    @Override
    protected SparkConf conf() {
        return new SparkConf().setMaster("local[2,2]");
    }
}
