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
import java.net.ConnectException;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.ApplicationId;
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
        // Starting the client of HDFS and that of YARN are most of a submission's time, so they overlap.
        CompletableFuture<Staging> opening = Background.call("staging", this::openStaging);
        YarnClient yarn = YarnClient.createYarnClient();
        try {
            yarn.init(cluster.configuration());
            yarn.start();
            ApplicationId id = stageAndSend(yarn, opening);
            return new SubmittedApplication(yarn, id, opening.join(), console);
        } catch (IOException | RuntimeException e) {
            yarn.close();
            var unused = opening.thenAccept(IOUtils::closeStream);
            throw e;
        }
    }

    private ApplicationId stageAndSend(YarnClient yarn, CompletableFuture<Staging> opening) throws IOException {
        LaunchContexts.Jvm master = LaunchContexts.Jvm.master(settings, driver);
        ApplicationBundle bundle = new ApplicationBundle(settings, cluster.configuration(), cluster.confFolders());
        Bundle engine = EngineBundle.ofThisJvm();
        ApplicationSubmissionContext context = newApplication(yarn, master);
        ApplicationId id = context.getApplicationId();
        Staging staging = opened(opening);
        Launch launch = new Launch(
                settings,
                driver,
                bundle.files(),
                user(),
                staging.folder(id).toUri().toString());
        Archives archives;
        try {
            archives = staging.upload(id, engine, bundle.with(launch));
        } catch (IOException e) {
            throw abandonStaging(staging, id, e);
        }
        try {
            context.setAMContainerSpec(new LaunchContexts(launch, archives, secret).master(master));
            send(yarn, context);
            return id;
        } catch (YarnException e) {
            staging.remove(id);
            throw refusal(e);
        } catch (IOException | RuntimeException e) {
            staging.remove(id);
            throw e;
        }
    }

    private ApplicationSubmissionContext newApplication(YarnClient yarn, LaunchContexts.Jvm master) throws IOException {
        YarnClientApplication application;
        try {
            application = yarn.createApplication();
        } catch (YarnException e) {
            throw refusal(e);
        }
        Resource limit = application.getNewApplicationResponse().getMaximumResourceCapability();
        master.size().requireWithin(limit, "the cluster");
        LaunchContexts.Jvm.executor(settings).size().requireWithin(limit, "the cluster");

        ApplicationSubmissionContext context = application.getApplicationSubmissionContext();
        context.setApplicationType(APPLICATION_TYPE);
        settings.find(Keys.APP_NAME).ifPresent(context::setApplicationName);
        context.setQueue(settings.get(YarnKeys.QUEUE));
        context.setResource(master.size().resource());
        settings.find(YarnKeys.MAX_APP_ATTEMPTS).ifPresent(context::setMaxAppAttempts);
        settings.find(YarnKeys.ATTEMPT_VALIDITY)
                .ifPresent(interval -> context.setAttemptFailuresValidityInterval(interval.toMillis()));
        return context;
    }

    private static String user() throws IOException {
        return UserGroupInformation.getCurrentUser().getShortUserName();
    }

    private Staging openStaging() throws IOException {
        return new Staging(settings, cluster.configuration(), user());
    }

    private static Staging opened(CompletableFuture<Staging> opening) {
        try {
            return opening.join();
        } catch (CompletionException e) {
            throw new UsageException(
                    "Cannot open the file system for staging: " + Cluster.headline(e) + ". Check fs.defaultFS and "
                            + YarnKeys.STAGING_DIR.key() + ".",
                    e);
        }
    }

    private static UsageException abandonStaging(Staging staging, ApplicationId id, IOException failure) {
        String message = "Cannot write to " + staging.folder(id) + ": " + Cluster.headline(failure);
        if (failure instanceof AccessControlException) {
            return new UsageException(
                    message + ". " + YarnKeys.STAGING_DIR.key() + " chooses another folder.", failure);
        }
        if (!(failure instanceof ConnectException)) {
            staging.remove(id);
        }
        return new UsageException(message, failure);
    }

    private static UsageException refusal(Exception failure) {
        return new UsageException("YARN refused the application: " + Cluster.headline(failure), failure);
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
