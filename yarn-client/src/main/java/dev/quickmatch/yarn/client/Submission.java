package dev.quickmatch.yarn.client;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.AllocationKeys;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.net.Secret;
import dev.quickmatch.yarn.am.Archives;
import dev.quickmatch.yarn.am.ContainerCredentials;
import dev.quickmatch.yarn.am.Launch;
import dev.quickmatch.yarn.am.LaunchContexts;
import dev.quickmatch.yarn.am.StoredFile;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.api.records.Priority;
import org.apache.hadoop.yarn.api.records.ResourceRequest;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.client.api.YarnClientApplication;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** Hands an application to YARN: checks it, stages it and submits it. One that is refused leaves nothing behind. */
record Submission(Cluster cluster, Settings settings, Launch.Driver driver, Secret secret) {
    /** An id for the application, and what the cluster would let it have. The nodes are listed only if any label exists. */
    private record Offer(ApplicationSubmissionContext context, ClusterLimits limits, List<NodeReport> nodes) {}

    /** @param console takes the lines that tell the user how the application is getting on */
    SubmittedApplication submit(Consumer<String> console) throws IOException {
        // Starting the client of HDFS and that of YARN are most of a submission's time, so they overlap.
        CompletableFuture<Staging> opening = BackgroundCall.call("staging", () -> cluster.openStaging(settings));
        YarnClient yarn = cluster.newClient();
        try {
            return submit(yarn, opening, line -> console.accept(Redaction.redact(settings, line)));
        } catch (IOException | RuntimeException e) {
            yarn.close();
            var unused = opening.thenAccept(IOUtils::closeStream);
            throw e;
        }
    }

    SubmittedApplication submit(YarnClient yarn, CompletableFuture<Staging> opening, Consumer<String> console)
            throws IOException {
        LaunchContexts.Jvm master = LaunchContexts.Jvm.master(settings, driver);
        LaunchContexts.Jvm executor = LaunchContexts.Jvm.executor(settings);
        Offer offer = cluster.firstCall(settings, () -> offer(yarn));
        String queue = settings.get(YarnKeys.QUEUE);
        ClusterLimits.Need executorNeed =
                new ClusterLimits.Need(executor.size(), settings.find(AllocationKeys.NODE_LABEL));
        offer.limits()
                .check(
                        queue,
                        new ClusterLimits.Need(master.size(), settings.find(YarnKeys.MASTER_LABEL)),
                        executorNeed);
        int executorNodes = offer.limits().nodesFor(queue, executorNeed, offer.nodes());
        ApplicationBundle bundle = new ApplicationBundle(settings, cluster.configuration(), cluster.confFolders());
        Bundle engine = EngineBundle.ofThisJvm();

        ApplicationSubmissionContext context = describe(offer.context(), master);
        ApplicationId id = context.getApplicationId();
        Staging staging = joined(opening);
        ContainerCredentials credentials = SubmitterCredentials.gather(
                secret,
                settings,
                driver instanceof Launch.Driver.Hosted hosted ? hosted.arguments() : List.of(),
                cluster.configuration());
        try {
            context.setAMContainerSpec(stage(staging, id, engine, bundle, credentials, executorNodes, console)
                    .master(master.withPlaceholder("APP_ID", id.toString())));
            send(yarn, context, offer.limits());
        } catch (IOException | RuntimeException e) {
            staging.remove(id);
            throw e;
        }
        // Now, because the application's start hides the time that it takes.
        OrphanedStagingFolders.remove(staging, yarn, System.currentTimeMillis());
        return new SubmittedApplication(yarn, id, master.size(), staging, console);
    }

    private static Offer offer(YarnClient yarn) throws IOException, YarnException {
        YarnClientApplication application = yarn.createApplication();
        return new Offer(
                application.getApplicationSubmissionContext(),
                new ClusterLimits(
                        application.getNewApplicationResponse().getMaximumResourceCapability(), yarn.getAllQueues()),
                yarn.getClusterNodeLabels().isEmpty() ? List.of() : yarn.getNodeReports(NodeState.RUNNING));
    }

    private ApplicationSubmissionContext describe(ApplicationSubmissionContext context, LaunchContexts.Jvm master) {
        settings.find(Keys.APP_NAME).ifPresent(context::setApplicationName);
        context.setApplicationType(settings.get(YarnKeys.APPLICATION_TYPE));
        context.setApplicationTags(new LinkedHashSet<>(settings.get(YarnKeys.TAGS)));
        context.setQueue(settings.get(YarnKeys.QUEUE));
        settings.find(YarnKeys.PRIORITY).map(Priority::newInstance).ifPresent(context::setPriority);
        context.setAMContainerResourceRequests(List.of(masterRequest(master)));
        settings.find(YarnKeys.MAX_APP_ATTEMPTS).ifPresent(context::setMaxAppAttempts);
        settings.find(YarnKeys.ATTEMPT_VALIDITY)
                .ifPresent(interval -> context.setAttemptFailuresValidityInterval(interval.toMillis()));
        // A client-mode driver outlives its master, so its executors, and what they hold, can too.
        context.setKeepContainersAcrossApplicationAttempts(driver instanceof Launch.Driver.Remote);
        return context;
    }

    /** The label goes on the request: on the application it would be the executors' default too. */
    private ResourceRequest masterRequest(LaunchContexts.Jvm master) {
        ResourceRequest request = ResourceRequest.newInstance(
                Priority.newInstance(0), ResourceRequest.ANY, master.size().resource(), 1);
        settings.find(YarnKeys.MASTER_LABEL).ifPresent(request::setNodeLabelExpression);
        return request;
    }

    private LaunchContexts stage(
            Staging staging,
            ApplicationId id,
            Bundle engine,
            ApplicationBundle bundle,
            ContainerCredentials credentials,
            int executorNodes,
            Consumer<String> console) {
        try (ShutdownHook unused = ShutdownHook.add("unstage", () -> staging.remove(id))) {
            staging.create(id, console);
            Launch launch = new Launch(
                    driver instanceof Launch.Driver.Hosted
                            ? ApplicationBundle.withUnpackedArchives(settings)
                            : settings,
                    driver,
                    bundle.stageFiles((name, content) -> staging.put(id, name, content)),
                    Cluster.user(),
                    staging.folder(id).toUri().toString(),
                    ClusterClassPath.forContainers(settings, cluster.configuration(), System.getenv()),
                    executorNodes);
            StoredFile application = staging.putApplication(id, bundle.with(launch));
            return new LaunchContexts(launch, new Archives(staging.cachedEngine(id, engine), application), credentials);
        } catch (IOException e) {
            throw new UsageException("Cannot write to " + staging.folder(id) + ": " + Cluster.headline(e), e);
        }
    }

    private static Staging joined(CompletableFuture<Staging> opening) {
        try {
            return opening.join();
        } catch (CompletionException e) {
            throw Sneaky.rethrow(e.getCause() == null ? e : e.getCause());
        }
    }

    private static void send(YarnClient yarn, ApplicationSubmissionContext context, ClusterLimits limits)
            throws IOException {
        try {
            yarn.submitApplication(context);
        } catch (YarnException e) {
            String reason = Cluster.headline(e);
            throw new UsageException(
                    limits.explainRefusal(context.getQueue(), reason)
                            .orElse("YARN refused the application: " + reason
                                    + (reason.contains("Failed to renew token")
                                            ? ". If that is another cluster's token, name the cluster in "
                                                    + SecurityKeys.NOT_RENEWED.key() + "."
                                            : "")),
                    e);
        }
    }
}
