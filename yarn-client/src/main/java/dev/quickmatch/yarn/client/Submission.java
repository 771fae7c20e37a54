package dev.quickmatch.yarn.client;

import static java.util.stream.Collectors.joining;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.net.Secret;
import dev.quickmatch.yarn.am.Archives;
import dev.quickmatch.yarn.am.Launch;
import dev.quickmatch.yarn.am.LaunchContexts;
import java.io.IOException;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.client.api.YarnClientApplication;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** Hands an application to YARN: checks it, stages it and submits it. One that is refused leaves nothing behind. */
record Submission(Cluster cluster, Settings settings, Launch.Driver driver, Secret secret) {
    private static final String APPLICATION_TYPE = "QUICKMATCH";

    /** @param console takes the lines that tell the user how the application is getting on */
    SubmittedApplication submit(Consumer<String> console) throws IOException {
        YarnClient yarn = YarnClient.createYarnClient();
        try {
            yarn.init(cluster.configuration());
            yarn.start();
            return submit(yarn, console);
        } catch (YarnException e) {
            yarn.close();
            throw new UsageException("YARN refused the application: " + Cluster.headline(e), e);
        } catch (IOException | RuntimeException e) {
            yarn.close();
            throw e;
        }
    }

    private SubmittedApplication submit(YarnClient yarn, Consumer<String> console) throws IOException, YarnException {
        LaunchContexts.Jvm master = LaunchContexts.Jvm.master(settings, driver);
        LaunchContexts.Jvm executor = LaunchContexts.Jvm.executor(settings);
        ApplicationBundle bundle = new ApplicationBundle(settings, cluster.configuration(), cluster.confFolders());

        YarnClientApplication application = yarn.createApplication();
        Resource limit = application.getNewApplicationResponse().getMaximumResourceCapability();
        master.size().requireWithin(limit, "the cluster");
        executor.size().requireWithin(limit, "the cluster");

        ApplicationSubmissionContext context = application.getApplicationSubmissionContext();
        context.setApplicationType(APPLICATION_TYPE);
        settings.find(Keys.APP_NAME).ifPresent(context::setApplicationName);
        context.setQueue(settings.get(YarnKeys.QUEUE));
        context.setResource(master.size().resource());
        // A second master could neither take over a client-mode driver nor tell what the first had written.
        context.setMaxAppAttempts(1);

        String user = UserGroupInformation.getCurrentUser().getShortUserName();
        Staging staging = openStaging(user, context.getApplicationId().toString());
        try {
            Launch launch = new Launch(
                    settings,
                    driver,
                    bundle.files(),
                    user,
                    staging.folder().toUri().toString());
            Archives archives = upload(staging, EngineBundle.ofThisJvm(), bundle.with(launch));
            context.setAMContainerSpec(new LaunchContexts(launch, archives, secret).master(master));
            send(yarn, context);
            return new SubmittedApplication(yarn, context.getApplicationId(), staging, console);
        } catch (IOException | YarnException | RuntimeException e) {
            try (staging) {
                staging.remove();
            }
            throw e;
        }
    }

    private Staging openStaging(String user, String applicationId) {
        try {
            return new Staging(settings, cluster.configuration(), user, applicationId);
        } catch (IOException | IllegalArgumentException e) {
            throw new UsageException(
                    "Cannot open the file system for staging: " + Cluster.headline(e) + ". Check fs.defaultFS and "
                            + YarnKeys.STAGING_DIR.key() + ".",
                    e);
        }
    }

    private static Archives upload(Staging staging, Bundle engine, Bundle application) {
        try {
            return staging.upload(engine, application);
        } catch (IOException e) {
            throw new UsageException(
                    "Cannot write to " + staging.folder() + ": " + Cluster.headline(e) + ". "
                            + YarnKeys.STAGING_DIR.key() + " chooses another folder.",
                    e);
        }
    }

    /** Only the scheduler can say that a queue is unknown, as it may map users to queues or create one on demand. */
    private static void send(YarnClient yarn, ApplicationSubmissionContext context) throws IOException, YarnException {
        try {
            yarn.submitApplication(context);
        } catch (YarnException e) {
            if (!Cluster.headline(e).toLowerCase(Locale.ROOT).contains("unknown queue")) {
                throw e;
            }
            String queues = yarn.getAllQueues().stream()
                    .filter(queue -> queue.getChildQueues().isEmpty())
                    .map(QueueInfo::getQueueName)
                    .sorted()
                    .collect(joining(", "));
            throw new UsageException(
                    "The cluster has no queue \"" + context.getQueue() + "\". Give --queue one of: " + queues + ".", e);
        }
    }
}
