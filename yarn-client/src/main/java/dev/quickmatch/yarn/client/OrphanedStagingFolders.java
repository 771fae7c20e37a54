package dev.quickmatch.yarn.client;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Duration;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.exceptions.ApplicationNotFoundException;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Staging folders that neither a master nor a submitter lived to remove. */
final class OrphanedStagingFolders {
    private static final Logger LOG = LoggerFactory.getLogger(OrphanedStagingFolders.class);

    /** YARN does not know an application whose submitter is still uploading. */
    static final Duration LONGEST_UPLOAD = Duration.ofDays(1);

    private OrphanedStagingFolders() {}

    /** Never fails: what is left is tried again at the next submission. */
    static void remove(Staging staging, YarnClient yarn, long nowMillis) {
        try {
            for (Staging.Folder folder : staging.folders()) {
                if (isOrphan(folder, staging, yarn, nowMillis)) {
                    staging.remove(folder.application());
                }
            }
        } catch (IOException | YarnException e) {
            LOG.warn("Cannot look for the files of applications that have ended: {}", Cluster.headline(e));
        }
    }

    private static boolean isOrphan(Staging.Folder folder, Staging staging, YarnClient yarn, long nowMillis)
            throws IOException, YarnException {
        try {
            return ApplicationReports.hasEnded(yarn.getApplicationReport(folder.application()));
        } catch (ApplicationNotFoundException unknown) {
            try {
                return nowMillis - folder.modifiedMillis() > LONGEST_UPLOAD.toMillis()
                        && !staging.isOfAnotherCluster(folder.application());
            } catch (FileNotFoundException removedMeanwhile) {
                return false;
            }
        }
    }
}
