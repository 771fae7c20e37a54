package dev.quickmatch.yarn.am;

import static org.apache.hadoop.yarn.api.records.LocalResourceType.ARCHIVE;

import java.util.Map;
import org.apache.hadoop.yarn.api.records.LocalResource;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;

/** The staged archives of {@link ContainerLayout}. The master learns of them from its environment, not from HDFS. */
public record Archives(StoredFile engine, StoredFile application) {
    private static final String ENGINE_VARIABLE = "QUICKMATCH_ENGINE_ARCHIVE";
    private static final String APPLICATION_VARIABLE = "QUICKMATCH_APPLICATION_ARCHIVE";

    static Archives fromEnvironment() {
        return new Archives(
                StoredFile.parse(ContainerEnvironment.variable(ENGINE_VARIABLE)),
                StoredFile.parse(ContainerEnvironment.variable(APPLICATION_VARIABLE)));
    }

    Map<String, String> toEnvironment() {
        return Map.of(ENGINE_VARIABLE, engine.format(), APPLICATION_VARIABLE, application.format());
    }

    Map<String, LocalResource> resources() {
        return Map.of(
                ContainerLayout.ENGINE, engine.resource(ARCHIVE, LocalResourceVisibility.PRIVATE),
                ContainerLayout.APPLICATION, application.resource(ARCHIVE, LocalResourceVisibility.APPLICATION));
    }
}
