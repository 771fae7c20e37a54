package dev.quickmatch.plan;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.Closures;
import dev.quickmatch.codec.JavaSerial;
import java.io.IOException;
import java.io.NotSerializableException;
import java.util.List;
import org.apache.spark.SparkException;

/** A stage's plan, with its functions as they were when the job started. */
public sealed interface ShippedPlan {

    /** A plan that holds no state, for executors in the driver's JVM. It never meets the wire. */
    record Direct(StagePlan plan) implements ShippedPlan {}

    /** Unless it is {@code shareable}, each task deserialises a copy of its own. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Serialized(byte[] bytes, boolean shareable) implements ShippedPlan {}

    /** Throws {@code SparkException}, with the way to the culprit, if a function cannot be serialised. */
    static ShippedPlan of(StagePlan plan, String callSite, boolean inProcess) {
        boolean shareable = Closures.isShareable(plan.output());
        for (StagePlan.Step step : plan.steps()) {
            shareable = shareable && Closures.isShareable(step.op());
        }
        if (shareable && inProcess) {
            return new Direct(plan);
        }
        try {
            return new Serialized(JavaSerial.write(plan), shareable);
        } catch (IOException e) {
            throw Sneaky.rethrow(new SparkException("Task not serializable: " + explain(plan, callSite, e), e));
        }
    }

    private static String explain(StagePlan plan, String callSite, IOException failure) {
        if (!(failure instanceof NotSerializableException)) {
            return String.valueOf(failure.getMessage());
        }
        Object culprit = plan.output();
        String site = callSite;
        for (StagePlan.Step step : plan.steps()) {
            try {
                JavaSerial.write(step.op());
            } catch (IOException e) {
                culprit = step.op();
                site = step.callSite();
                break;
            }
        }
        String type = String.valueOf(failure.getMessage());
        String subject = "the function of " + site;
        if (type.contains("$$Lambda")) {
            return subject + " holds a lambda that is not serialisable (" + type + ").\n"
                    + "Cast it where it is written, as in (Comparator<K> & Serializable) (a, b) -> ...";
        }
        List<String> path = Closures.pathTo(culprit, type);
        return subject + " captures " + (path.isEmpty() ? "a " + type : String.join(" -> ", path) + " (" + type + ")")
                + ".\nCreate it inside mapPartitions, make it Serializable, or mark the field transient.";
    }
}
