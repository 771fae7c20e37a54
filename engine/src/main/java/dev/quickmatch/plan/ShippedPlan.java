package dev.quickmatch.plan;

import dev.quickmatch.base.Failures;
import dev.quickmatch.codec.closure.BadCapture;
import dev.quickmatch.codec.closure.Closures;
import dev.quickmatch.codec.closure.InteractiveProgram;
import dev.quickmatch.codec.closure.JavaSerial;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stage's plan, with its functions as they were when the job started. */
public sealed interface ShippedPlan {

    /** A plan that holds no state, for executors in the driver's JVM. It is never serialised. */
    record Direct(StagePlan plan) implements ShippedPlan {}

    /** Unless it is {@code shareable}, each task deserialises a copy of its own. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Serialized(byte[] bytes, boolean shareable) implements ShippedPlan {
        /** Call it on a task's thread. */
        public Opened open(ClassLoader loader) {
            Object root = JavaSerial.read(bytes, loader);
            return root instanceof Object[] both
                    ? new Opened((StagePlan) both[1], (InteractiveProgram.Globals) both[0])
                    : new Opened((StagePlan) root, null);
        }
    }

    /** A copy of a plan, and of the variables that its functions use if it comes from an {@link InteractiveProgram}. */
    record Opened(StagePlan plan, InteractiveProgram.@Nullable Globals globals) {}

    /** Throws the API's exception, which names the captured field at fault, if a function cannot be serialised. */
    static ShippedPlan of(StagePlan plan, String callSite, boolean inProcess) {
        boolean shareable = isShareable(plan);
        if (shareable && inProcess) {
            return new Direct(plan);
        }
        try {
            return new Serialized(JavaSerial.write(plan), shareable);
        } catch (IOException e) {
            throw notSerializable(plan, callSite, e);
        }
    }

    /**
     * Ships a plan with an interactive program's variables. They share one stream with the functions, so an object that
     * both refer to stays one object.
     */
    static ShippedPlan of(StagePlan plan, String callSite, InteractiveProgram program) {
        try {
            InteractiveProgram.Globals globals = program.globalsOf(plan);
            return new Serialized(
                    JavaSerial.write(new Object[] {globals, plan}), globals.isShareable() && isShareable(plan));
        } catch (IOException e) {
            throw notSerializable(plan, callSite, e);
        }
    }

    private static boolean isShareable(StagePlan plan) {
        boolean shareable = Closures.isShareable(plan.output());
        for (StagePlan.Step step : plan.steps()) {
            shareable = shareable && Closures.isShareable(step.op());
        }
        return shareable;
    }

    private static RuntimeException notSerializable(StagePlan plan, String callSite, IOException failure) {
        return Failures.raise("Task not serializable: " + explain(plan, callSite, failure), failure);
    }

    private static String explain(StagePlan plan, String callSite, IOException failure) {
        for (StagePlan.Step step : plan.steps()) {
            Optional<String> reason = badCapture(step.op(), step.callSite());
            if (reason.isPresent()) {
                return reason.get();
            }
        }
        return badCapture(plan.output(), callSite).orElse("a function of the job at " + callSite + " threw " + failure);
    }

    private static Optional<String> badCapture(Object function, String callSite) {
        return BadCapture.in(function)
                .map(capture -> "the function of " + callSite + " captures " + capture.describe());
    }
}
