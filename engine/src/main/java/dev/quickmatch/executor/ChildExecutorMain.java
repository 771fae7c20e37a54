package dev.quickmatch.executor;

import dev.quickmatch.base.TerminalInterrupt;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** An executor of {@code local-cluster}. The secret comes on standard input, where no other user can see it. */
public final class ChildExecutorMain {
    private static final int FIXED_ARGUMENTS = 6;

    private ChildExecutorMain() {}

    /** What {@link #main} takes. The options must name exactly one local folder. */
    public static List<String> arguments(ExecutorOptions options) {
        Stream<Object> fixed = Stream.of(
                options.driver(),
                options.id(),
                options.host(),
                options.cores(),
                options.filesRoot(),
                options.localDirs().get(0));
        return Stream.concat(fixed, options.userJars().stream())
                .map(Object::toString)
                .toList();
    }

    public static void main(String[] args) throws IOException {
        TerminalInterrupt.ignore();
        List<Path> jars =
                Arrays.stream(args).skip(FIXED_ARGUMENTS).map(Path::of).toList();
        ExecutorOptions options = new ExecutorOptions(
                Address.parse(args[0]),
                args[1],
                args[2],
                Integer.parseInt(args[3]),
                jars,
                Path.of(args[4]),
                List.of(Path.of(args[5])),
                null);
        System.exit(ExecutorProcess.run(options, new Secret(System.in.readNBytes(Secret.BYTES))));
    }
}
