package dev.quickmatch.packages;

import static java.util.stream.Collectors.joining;

import dev.quickmatch.base.Failures;
import dev.quickmatch.config.PackageKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.launcher.PackageResolver;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.Exclusion;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactResult;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.DependencyResolutionException;
import org.eclipse.aether.supplier.RepositorySystemSupplier;
import org.eclipse.aether.supplier.SessionBuilderSupplier;
import org.eclipse.aether.util.artifact.JavaScopes;
import org.eclipse.aether.util.filter.DependencyFilterUtils;
import org.eclipse.aether.util.repository.SimpleArtifactDescriptorPolicy;

/** Resolves packages as Maven would the run-time dependencies of a project that lists them. */
public final class MavenResolver implements PackageResolver {
    /** The engine stands in for Spark, and brings Scala's library. */
    private static final List<String> PROVIDED = List.of("org.apache.spark:*", "org.scala-lang:scala-library");

    private static final Pattern SPARK_LIBRARY = Pattern.compile("org\\.apache\\.spark:spark-(graphx|mllib)(_.*)");
    private static final String SKETCHES = "com.clearspring.analytics:stream:2.9.8";

    private final Path home;

    public MavenResolver() {
        this(Path.of(System.getProperty("user.home")));
    }

    MavenResolver(Path home) {
        this.home = home;
    }

    @Override
    public List<Path> resolve(Settings settings) {
        List<RemoteRepository> repositories = Repositories.of(settings, home);
        CollectRequest wanted = new CollectRequest().setDependencies(dependencies(settings));
        DependencyRequest request = new DependencyRequest(
                wanted.setRepositories(repositories), DependencyFilterUtils.classpathFilter(JavaScopes.RUNTIME));
        try (RepositorySystem system = new RepositorySystemSupplier().get();
                RepositorySystemSession.CloseableSession session = session(system, settings)) {
            return system.resolveDependencies(session, request).getArtifactResults().stream()
                    .map(ArtifactResult::getArtifact)
                    .filter(artifact -> artifact.getExtension().equals("jar"))
                    .map(Artifact::getPath)
                    .toList();
        } catch (DependencyResolutionException e) {
            String tried = repositories.stream().map(RemoteRepository::getUrl).collect(joining(", "));
            throw new UsageException(
                    "Cannot fetch --packages. " + reason(e) + ". Tried: " + (tried.isEmpty() ? "no repository" : tried)
                            + ". --repositories adds others, and --exclude-packages leaves a dependency out.",
                    e);
        }
    }

    private RepositorySystemSession.CloseableSession session(RepositorySystem system, Settings settings) {
        Path cache = settings.find(PackageKeys.CACHE).map(Path::of).orElse(home.resolve(".quickmatch"));
        return new SessionBuilderSupplier(system)
                .get()
                .withLocalRepositoryBaseDirectories(cache.resolve("packages").toAbsolutePath())
                // POMs choose their profiles by the Java version and the operating system.
                .setSystemProperties(System.getProperties())
                // Only the user decides which hosts are asked.
                .setIgnoreArtifactDescriptorRepositories(true)
                // A broken POM would otherwise pass as one without dependencies.
                .setArtifactDescriptorPolicy(new SimpleArtifactDescriptorPolicy(true, false))
                // For Java's proxy and trust store properties.
                .setConfigProperty("aether.transport.apache.useSystemProperties", true)
                .build();
    }

    /** GraphX and MLlib take a few more jars from Spark's distribution, which {@link #PROVIDED} leaves out. */
    private static Stream<String> withWhatSparkAdds(String name) {
        Matcher library = SPARK_LIBRARY.matcher(name);
        if (!library.matches()) {
            return Stream.of(name);
        }
        String algebra = "org.apache.spark:spark-mllib-local" + library.group(2);
        return library.group(1).equals("graphx") ? Stream.of(name, algebra) : Stream.of(name, algebra, SKETCHES);
    }

    private static List<Dependency> dependencies(Settings settings) {
        List<String> excluded = new ArrayList<>(PROVIDED);
        excluded.addAll(settings.get(PackageKeys.EXCLUDES));
        List<Exclusion> exclusions = excluded.stream()
                .map(name -> name.split(":", 2))
                .map(parts -> new Exclusion(parts[0], parts[1], "*", "*"))
                .toList();
        return settings.get(PackageKeys.PACKAGES).stream()
                .flatMap(MavenResolver::withWhatSparkAdds)
                .distinct()
                .map(name -> new Dependency(new DefaultArtifact(name), JavaScopes.RUNTIME, false, exclusions))
                .toList();
    }

    /** The outermost message names the artifact, and the innermost what went wrong. */
    private static String reason(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String outer = Failures.firstLine(failure);
        return outer.contains(Failures.firstLine(root)) ? outer : outer + ": " + Failures.firstLine(root);
    }
}
