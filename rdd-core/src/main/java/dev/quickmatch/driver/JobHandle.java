package dev.quickmatch.driver;

import dev.quickmatch.scheduler.Command;
import java.util.concurrent.CompletableFuture;

/**
 * A submitted job, as its caller sees it.
 *
 * @param outcome a {@link Command.JobSucceeded} or a {@link Command.JobFailed}
 * @param quiet done when no task of its last stage runs any more, or when the executors have been told to exit
 */
record JobHandle(int id, CompletableFuture<Command> outcome, CompletableFuture<Boolean> quiet) {}
