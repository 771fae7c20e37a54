package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import dev.quickmatch.yarn.am.Launch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.api.records.Resource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubmissionTest {
    private static final Launch.Driver HOSTED = new Launch.Driver.Hosted("Main", List.of());
    private static final Launch.Driver REMOTE = new Launch.Driver.Remote(new Address("d", 1), new Address("d", 2));

    private final FakeYarn yarn = new FakeYarn();
    private final List<String> uploads = new ArrayList<>();

    @TempDir
    Path home;

    private SubmittedApplication submit(Launch.Driver driver, Map<String, String> settings) throws IOException {
        RawLocalFileSystem files = new RawLocalFileSystem() {
            @Override
            public FSDataOutputStream create(org.apache.hadoop.fs.Path path, boolean overwrite) throws IOException {
                uploads.add(path.getName().replaceFirst("-.*", ""));
                return super.create(path, overwrite);
            }
        };
        files.initialize(URI.create("file:///"), new Configuration(false));
        Staging staging =
                new Staging(files, new org.apache.hadoop.fs.Path(home.toUri()), System.getProperty("user.name"), "rm");
        Cluster cluster = new Cluster(new Configuration(false), List.of(), "127.0.0.1");
        return new Submission(cluster, new Settings(settings), driver, Secret.generate())
                .submit(yarn, CompletableFuture.completedFuture(staging), line -> {});
    }

    private Path folder() {
        return home.resolve(".quickmatch").resolve(FakeYarn.NEXT.toString());
    }

    @Test
    void yarnIsToldWhatTheSettingsSay() throws IOException {
        yarn.queues.add(FakeYarn.queue("night"));

        submit(
                HOSTED,
                Map.of(
                        "spark.yarn.queue", "night",
                        "spark.yarn.priority", "3",
                        "spark.yarn.tags", "etl, daily",
                        "spark.yarn.applicationType", "SPARK",
                        "spark.yarn.am.nodeLabelExpression", "core",
                        "spark.driver.cores", "2",
                        "spark.yarn.maxAppAttempts", "4",
                        "spark.yarn.am.attemptFailuresValidityInterval", "1h",
                        "spark.yarn.appMasterEnv.DB_PASSWORD", "hush-1",
                        "spark.driver.extraJavaOptions", "-Dapi.token=hush-2"));

        ApplicationSubmissionContext context = yarn.submitted.get(0);
        assertThat(context.getQueue()).isEqualTo("night");
        assertThat(context.getPriority().getPriority()).isEqualTo(3);
        assertThat(context.getApplicationTags()).containsExactlyInAnyOrder("etl", "daily");
        assertThat(context.getApplicationType()).isEqualTo("SPARK");
        assertThat(context.getMaxAppAttempts()).isEqualTo(4);
        assertThat(context.getAttemptFailuresValidityInterval()).isEqualTo(3_600_000);
        assertThat(context.getKeepContainersAcrossApplicationAttempts()).isFalse();
        assertThat(context.getNodeLabelExpression()).isNull();
        assertThat(context.getAMContainerResourceRequests()).singleElement().satisfies(request -> {
            assertThat(request.getNodeLabelExpression()).isEqualTo("core");
            assertThat(request.getCapability()).isEqualTo(Resource.newInstance(1408, 2));
        });
        assertThat(context.getAMContainerSpec().getEnvironment().toString()
                        + context.getAMContainerSpec().getCommands())
                .doesNotContain("hush");
    }

    @Test
    void aSecondSubmissionUploadsOnlyTheApplication() throws IOException {
        submit(REMOTE, Map.of()).cleanUp();
        assertThat(uploads).containsExactly("application", "engine");
        uploads.clear();

        submit(REMOTE, Map.of());

        assertThat(uploads).containsExactly("application");
        assertThat(yarn.submitted).allMatch(ApplicationSubmissionContext::getKeepContainersAcrossApplicationAttempts);
    }

    @Test
    void whatCanNeverFitIsRefusedBeforeAnythingIsWritten() {
        yarn.queues.add(FakeYarn.capped("small", 0.1f, 2048));

        assertThatThrownBy(() -> submit(HOSTED, Map.of("spark.driver.memory", "8g")))
                .hasMessageContaining("the cluster allows 8 GiB");
        assertThatThrownBy(() -> submit(HOSTED, Map.of("spark.yarn.queue", "small")))
                .hasMessageContaining("queue \"small\" may use 2 GiB");
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void anApplicationThatYarnRefusesLeavesNoFolder() {
        assertThatThrownBy(() -> submit(HOSTED, Map.of("spark.yarn.queue", "nightly")))
                .isInstanceOf(UsageException.class)
                .hasMessage("The cluster has no queue \"nightly\". Give --queue one of: default.");
        assertThat(folder()).doesNotExist();
    }

    @Test
    void aResourceManagerThatHasForgottenTheApplicationIsExplained() throws IOException {
        SubmittedApplication application = submit(HOSTED, Map.of());
        yarn.reports.clear();

        assertThatThrownBy(application::awaitEnd)
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("no longer knows", "yarn.resourcemanager.recovery.enabled");
        assertThat(folder()).doesNotExist();
    }
}
