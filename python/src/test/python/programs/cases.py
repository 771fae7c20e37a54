"""Prints what each case gives, as a line of JSON. It runs on PySpark too. Takes a folder, a first seed and a count."""

# ruff: noqa: E501, F401 - Each case is one line of text, which uses the imports.
import array
import collections
import dataclasses
import json
import operator
import os
import random
import sys
import zipfile
import zlib
from pathlib import Path

from pyspark import AccumulatorParam, InheritableThread, SparkConf, SparkContext, SparkFiles, StorageLevel, TaskContext
from pyspark.rdd import portable_hash
from pyspark.resultiterable import ResultIterable
from pyspark.statcounter import StatCounter

folder, first_seed, seeds = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
conf = SparkConf().set("spark.ui.enabled", "false").set("spark.ui.showConsoleProgress", "false")
sc = SparkContext(
    "local[2]",
    "cases",
    conf=conf.set("spark.driver.memory", "512m").set("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1"),
)
sc.setLogLevel("OFF")
P, add = sc.parallelize, operator.add
IO, OLD, NEW = "org.apache.hadoop.io.", "org.apache.hadoop.mapred.", "org.apache.hadoop.mapreduce.lib."
Point = collections.namedtuple("Point", "x y")


@dataclasses.dataclass(frozen=True)
class Visit:
    page: str
    referrer: object = None


class Longest(AccumulatorParam):
    def zero(self, value):
        return ""

    def addInPlace(self, value1, value2):
        return max(value1, value2, key=lambda text: (len(text), text))


def plain(value):
    if isinstance(value, ResultIterable):
        return {"group": sorted(map(plain, value), key=repr)}
    if isinstance(value, float):
        return f"{value:.9g}"
    if isinstance(value, dict):
        return {"dict": sorted(map(plain, value.items()), key=repr)}
    if isinstance(value, list | tuple):
        return [type(value).__name__, *map(plain, value)]
    return repr(value).replace(folder, "")


def placed(rdd):
    """Each partition's records in any order, and whether the RDD has a partitioner."""
    return [sorted(map(repr, map(plain, part))) for part in rdd.glom().collect()], rdd.partitioner is not None


def bag(rdd):
    return rdd.getNumPartitions(), sorted(map(repr, map(plain, rdd.collect())))


def parts(rdd):
    return rdd.glom().collect()


def report(name, run):
    try:
        outcome = plain(run())
    except Exception as failure:
        outcome = "raises " + next(
            kind.__name__
            for kind in type(failure).__mro__
            if kind.__module__.split(".")[0] in ("builtins", "py4j", "_pickle")
        )
    print("CASE", json.dumps([name, outcome]))


def saved(save, *arguments, **options):
    path = f"{folder}/{len(os.listdir(folder))}"
    save(path, *arguments, **options)
    return path


def counted(value, term, param=None):
    total = sc.accumulator(value, param)
    n.foreach(lambda number: total.add(term(number)))
    return total.value, str(total)


def counted_when_cached():
    total = sc.accumulator(0)
    cached = n.map(lambda number: total.add(number) or number).cache()
    return cached.map(str).count(), cached.sum(), total.value


def checkpointed(method):
    sc.setCheckpointDir(folder + "/checkpoints")
    rdd = n.map(str)
    getattr(rdd, method)()
    return (
        rdd.collect(),
        rdd.isCheckpointed(),
        rdd.isLocallyCheckpointed(),
        rdd.getCheckpointFile() is None,
        rdd.map(len).sum(),
    )


def late_binding():
    step = [1]
    lazy, fixed = n.map(lambda x: x + step[0]), n.map(lambda x: (0, step[0])).reduceByKey(add)
    step[0] = 100
    return lazy.collect(), fixed.collect()


def shipped():
    Path(folder, "note.txt").write_text("noted")
    Path(folder, "lone.py").write_text("VALUE = 1")
    with zipfile.ZipFile(folder + "/pack.zip", "w") as archive:
        archive.writestr("packed.py", "VALUE = 2")
    sc.addFile(folder + "/note.txt")
    sc.addPyFile(folder + "/lone.py")
    sc.addPyFile(folder + "/pack.zip")
    sc.addArchive(folder + "/pack.zip#opened")

    def read(_):
        return (
            Path(SparkFiles.get("note.txt")).read_text(),
            __import__("lone").VALUE,
            __import__("packed").VALUE,
            os.listdir(SparkFiles.get("opened")),
        )

    return read(0), n.map(read).first(), len(sc.listFiles), len(sc.listArchives)


def in_a_group():
    sc.setJobGroup("group", "described")
    sc.setLocalProperty("colour", "green")
    sc.addJobTag("a")
    sc.addJobTag("b")
    sc.removeJobTag("a")
    seen = [sc.getJobTags(), n.map(lambda _: TaskContext.get().getLocalProperty("colour")).first()]
    thread = InheritableThread(lambda: seen.append(sc.getLocalProperty("spark.jobGroup.id")))
    thread.start()
    thread.join()
    sc.clearJobTags()
    sc.setJobDescription("other")
    sc.setInterruptOnCancel(False)
    sc.cancelJobGroup("none"), sc.cancelJobsWithTag("none"), sc.cancelAllJobs()
    tracker = sc.statusTracker()
    stage = tracker.getJobInfo(tracker.getJobIdsForGroup("group")[0]).stageIds[0]
    return seen, sc.getJobTags(), tracker.getStageInfo(stage).numTasks, len(tracker.getExecutorInfos())


def through_datasets(save, read, format_key, formats):
    path = f"{folder}/{len(os.listdir(folder))}"
    save(
        {
            format_key: formats[0],
            "mapreduce.output.fileoutputformat.outputdir": path,
            "mapreduce.job.output.key.class": IO + "IntWritable",
            "mapreduce.job.output.value.class": IO + "IntWritable",
        }
    )
    return bag(
        read(
            formats[1], IO + "IntWritable", IO + "IntWritable", conf={"mapreduce.input.fileinputformat.inputdir": path}
        )
    )[1]


n, e = P([1, 2, 3, 4, 10], 2), P([], 2)
a, b = P([(i % 5, i) for i in range(10)], 3), P([(i, -i) for i in range(3, 8)], 2)
ap, bp = a.partitionBy(4), b.partitionBy(4)
odd = P(
    [
        (key, 1)
        for key in [
            None,
            "a",
            "\u00e9",
            b"b",
            1,
            1.0,
            True,
            2.5,
            2**70,
            -1,
            (),
            (1, None),
            (1, ("a", 2)),
            Point(1, 2),
            frozenset([1]),
        ]
    ]
    * 2,
    3,
)
text = saved(P([1, "a b", None, b"x", (1, 2), "\u00e9\nb", ""], 2).saveAsTextFile)

EXPRESSIONS = """
[[len(part) for part in parts(P(list(range(size)), slices))] for size, slices in [(10, 4), (7, 5), (3, 5), (5000, 3)]]
parts(P(range(10), 3)), parts(sc.range(3, 50, 9, 4)), parts(sc.range(2)), parts(P(iter("abc"), 2)), P({1: 2}).collect()
bag(sc.emptyRDD()), bag(sc.emptyRDD().reduceByKey(add)), bag(sc.union([n, n, e])), bag(n + n)
sc.defaultParallelism, sc.defaultMinPartitions, sc.version, sc.master, sc.appName, repr(sc), sc.uiWebUrl, sc.resources
sc.applicationId[:6], sc.startTime > 0, sc.sparkUser(), sc.getConf().get("spark.ui.enabled"), SparkContext.getOrCreate() is sc
SparkContext()
SparkContext.setSystemProperty("a", "b"), SparkContext.getSystemProperty("a")
sc._jsc.hadoopConfiguration().set("a", "b"), sc._jsc.hadoopConfiguration().get("a"), sc._jvm.java.lang.Math.max(1, 2)
sc.runJob(n, lambda records: [sum(records)], [1, 0]), sc.runJob(n, list)
SparkConf(False).set("a", 1).setIfMissing("a", 2).setAll([("b", True)]).setExecutorEnv("C", "d").setMaster("m").setAppName("n").setSparkHome("h").toDebugString().split().__len__()
SparkConf(False).get("a", "b"), SparkConf(False).contains("a"), SparkConf(False).set("a", 1).getAll()
parts(n.map(str).flatMap(list).filter(lambda digit: digit != "3").keyBy(int).mapValues(len).flatMapValues(range))
parts(n.mapPartitions(lambda records: [sum(records)])), parts(n.mapPartitionsWithIndex(lambda index, _: [index])), parts(n.mapPartitionsWithSplit(lambda index, _: [index]))
a.keys().collect(), a.values().collect(), P([(1, 2, 3)]).mapValues(str).collect(), P([(1, 2, 3)]).join(P([(1, 4, 5)])).collect()
[placed(rdd)[1] for rdd in (ap.filter(bool), ap.map(tuple), ap.map(tuple, True), ap.mapValues(str), ap.sample(False, 1), ap.keys(), ap.coalesce(2))]
placed(odd.partitionBy(7)), [portable_hash(key) for key in (None, (), (1, 2), (None, (2.5,)))]
placed(odd.reduceByKey(add, 5))
placed(P([((i % 7, str(i % 3), None), i) for i in range(300)], 2).groupByKey(4))
placed(P([(Visit("a"), 1), (Visit("b", 1), 2)] * 3, 3).reduceByKey(add, 1)), P([Visit("a")] * 4, 4).distinct().collect()
placed(a.partitionBy(3, lambda key: -key)), ap.partitionBy(4) is ap
placed(a.foldByKey(0, add)), placed(a.aggregateByKey([], lambda seen, value: seen.append(value) or seen, add, 2))
placed(a.combineByKey(str, lambda text, value: text + str(value), add)), placed(ap.reduceByKey(add))
placed(a.groupByKey()), placed(ap.groupByKey()), placed(n.groupBy(lambda number: number % 2, 3)), placed(a.keys().distinct(2))
placed(a.join(b)), placed(ap.join(b)), placed(ap.join(bp)), placed(ap.join(bp, 3)), placed(a.join(a))
placed(a.leftOuterJoin(b)), placed(a.rightOuterJoin(b, 2)), placed(a.fullOuterJoin(b))
placed(a.cogroup(b)), placed(a.groupWith(b, ap)), placed(ap.union(bp))
placed(a.subtractByKey(b)), placed(P([1, 1, 2, 3]).subtract(P([3]))), placed(P([1, 1, 2]).intersection(P([1, 1])))
a.sortByKey().collect(), a.sortByKey(False, 2).collect(), a.sortByKey(True, 1, operator.neg).collect(), parts(e.sortByKey())
n.sortBy(str).collect(), n.sortBy(operator.neg, False, 3).getNumPartitions(), P([[2], [1]]).sortBy(list).collect()
parts(a.repartitionAndSortWithinPartitions(2, lambda key: key // 3, False))
P([([1], 2)]).groupByKey().collect()
P([(1, 2, 3)]).reduceByKey(add).collect()
bag(n.cartesian(P("ab", 2))), bag(n.repartition(3)), bag(a.coalesce(2)), bag(a.coalesce(9)), bag(a.coalesce(4, True))
n.coalesce(0)
parts(n.zip(n.map(str))), parts(a.zipWithIndex()), parts(a.zipWithUniqueId())
n.zip(P([1, 2], 2)).collect()
n.zip(a)
n.pipe("cat").collect(), n.pipe("env", {"A": "b"}).collect(), n.pipe("false").collect(), sc.range(50000).pipe("wc -l").collect()
n.pipe("false", checkCode=True).collect()
n.count(), n.sum(), n.max(), n.min(str), n.first(), n.take(3), n.take(9), n.top(2), n.top(2, str), n.takeOrdered(2, operator.neg)
n.reduce(operator.sub), n.fold(1, add), n.aggregate("", lambda text, number: text + str(number), add), n.isEmpty(), e.isEmpty()
sc.range(100, numSlices=20).treeReduce(add), sc.range(100, numSlices=20).treeAggregate(0, add, add, 3), e.treeAggregate(1, max, add)
n.mapPartitions(lambda _: __import__("itertools").count()).take(3), list(n.toLocalIterator()), n.collectWithJobGroup("g", "d")
e.reduce(add)
e.first()
e.treeReduce(add)
e.sum(), e.mean(), e.stdev(), e.top(1), e.takeSample(False, 2), e.countByValue(), e.take(-1)
a.countByKey(), a.keys().countByValue(), b.collectAsMap(), a.reduceByKeyLocally(add), a.lookup(1), ap.lookup(1), odd.partitionBy(3).lookup("a")
n.stats().asDict(), n.stats().asDict(True), n.mean(), n.variance(), n.stdev(), n.sampleStdev(), n.sampleVariance(), repr(P([1, 3]).stats())
StatCounter([1, 2]).merge(6).mergeStats(StatCounter([7])).copy().asDict()
n.histogram(3), n.histogram(2), n.histogram([0, 2, 10]), P([2, 2]).histogram(3), P("abc").histogram(("a", "b", "z")), P([1.0, None, 2.5]).histogram(2)
n.histogram([1, 1, 2])
n.histogram(0)
n.countApprox(9000), n.sumApprox(9000), n.sumApprox(9000).low, n.meanApprox(9000), a.keys().countApproxDistinct()
400 < sc.range(1000).sample(False, 0.5, 1).count() < 600, 1800 < sc.range(1000).sample(True, 2, 1).count() < 2200
bag(a.sampleByKey(False, {0: 1, 1: 0, 2: 0, 3: 0, 4: 1}, 1)), bag(sc.union(n.randomSplit([1, 2], 3)))
sorted(n.takeSample(False, 9, 1)), len(n.takeSample(True, 9)), n.takeSample(False, 3, 1) == n.takeSample(False, 3, 1)
n.sample(False, -1)
n.map(str).cache().getStorageLevel(), n.map(str).persist(StorageLevel.DISK_ONLY).unpersist().is_cached, str(StorageLevel.OFF_HEAP)
n.map(str).cache().persist(StorageLevel.DISK_ONLY)
n.map(str).setName("named").name(), n.name(), n.id() != e.id(), n.context is sc, type(n.toDebugString()), n.cleanShuffleDependencies(), n.getResourceProfile()
checkpointed("checkpoint"), checkpointed("localCheckpoint"), sc.getCheckpointDir() is None
counted(0, int), counted(0.5, float), counted("", str, Longest()), counted_when_cached(), n.foreachPartition(list)
sc.accumulator("text")
[n.map(lambda number: shared.value[0].value * number).collect() for shared in [sc.broadcast([sc.broadcast(2)])]]
[(shared.unpersist(), n.map(lambda _: shared.value).first(), shared.value, shared.destroy()) for shared in [sc.broadcast(Point(1, 2))]]
n.map(lambda _: (TaskContext.get().partitionId(), TaskContext.get().attemptNumber(), TaskContext.get().cpus())).collect(), TaskContext.get()
late_binding()
shipped()
in_a_group()
n.map(lambda _: n.count()).collect()
n.map(lambda _: next(iter([]))).collect()
n.map(print).count(), P([array.array("d", [1]), {1: {2}}, bytearray(b"a")]).map(lambda record: record).collect()
parts(sc.textFile(text)), sc.textFile(text, 1, False).collect(), sorted(sc.wholeTextFiles(text).collect()), sorted(sc.binaryFiles(text).collect())
sc.binaryRecords(text + "/part-00000", 1).take(2), bag(sc.textFile(saved(n.saveAsTextFile, IO + "compress.GzipCodec")))
sc.textFile(folder + "/absent").count()
n.saveAsTextFile(text)
bag(sc.pickleFile(saved(P([Point(1, 2), Visit("a"), None] * 9, 2).saveAsPickleFile, 4)))
[sc.sequenceFile(saved(P([("k", value)], 1).saveAsSequenceFile)).collect() for value in (1, 2**40, 1.5, "\\u00e9", True, None, b"ab", {1: "a"})]
saved(P([(1, {1})]).saveAsSequenceFile)
bag(sc.hadoopFile(saved(b.saveAsHadoopFile, OLD + "TextOutputFormat"), OLD + "KeyValueTextInputFormat", IO + "Text", IO + "Text"))[1]
bag(sc.newAPIHadoopFile(saved(b.saveAsNewAPIHadoopFile, NEW + "output.TextOutputFormat"), NEW + "input.TextInputFormat", IO + "LongWritable", IO + "Text", conf={"textinputformat.record.delimiter": "-"}))
through_datasets(b.saveAsHadoopDataset, sc.hadoopRDD, "mapred.output.format.class", [OLD + "SequenceFileOutputFormat", OLD + "SequenceFileInputFormat"])
through_datasets(b.saveAsNewAPIHadoopDataset, sc.newAPIHadoopRDD, "mapreduce.job.outputformat.class", [NEW + "output.SequenceFileOutputFormat", NEW + "input.SequenceFileInputFormat"])
"""


def random_program(seed):
    chance = random.Random(seed)
    key = chance.choice(
        [int, str, lambda k: (k % 3, str(k)), lambda k: None if k == 0 else k / 2, lambda k: Point(k, None)]
    )

    def source():
        keys = chance.choice([3, 40, 5000])
        return P(
            [(key(chance.randrange(keys)), chance.randrange(100)) for _ in range(chance.choice([0, 5, 60, 600]))],
            chance.randint(1, 3),
        )

    def total(sides):
        return sum(side or 0 for side in sides)

    steps = [
        lambda rdd: rdd.mapValues(lambda value: value * 7 % 101),
        lambda rdd: rdd.filter(lambda pair: pair[1] % 3),
        lambda rdd: rdd.flatMap(lambda pair: [(key(pair[1]), 1)] * (pair[1] % 3)),
        lambda rdd: rdd.reduceByKey(add, chance.choice([None, 1, 3])),
        lambda rdd: rdd.groupByKey(2).mapValues(max),
        lambda rdd: rdd.distinct(2),
        lambda rdd: rdd.union(source()),
        lambda rdd: rdd.partitionBy(2),
        lambda rdd: rdd.cache(),
        lambda rdd: rdd.repartition(2),
        lambda rdd: rdd.coalesce(2),
        lambda rdd: rdd.subtractByKey(source(), 2),
        lambda rdd: rdd.cogroup(source(), 2).mapValues(lambda sides: len(sides[0]) - sum(sides[1])),
        lambda rdd: rdd.sortBy(repr, chance.random() < 0.5, 2).zipWithIndex().map(lambda pair: (pair[0][0], pair[1])),
        lambda rdd: getattr(rdd, chance.choice(["join", "leftOuterJoin", "rightOuterJoin", "fullOuterJoin"]))(
            source().distinct().filter(lambda pair: pair[1] < 9), 2
        ).mapValues(total),
    ]
    rdd = source()
    for step in chance.choices(steps, k=chance.randint(2, 5)):
        rdd = step(rdd)
    partitions, records = bag(rdd)
    return partitions, len(records), zlib.crc32(repr(records).encode())


for expression in EXPRESSIONS.strip().splitlines():
    report(expression, lambda expression=expression: eval(expression))
for seed in range(first_seed, first_seed + seeds):
    report(f"seed {seed}", lambda seed=seed: random_program(seed))
