package dev.quickmatch.driver.application;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.executor.UserClassLoader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A user's {@code main}, found and run the same way by the launcher and by the ApplicationMaster. */
public final class UserProgram {
    private final Method main;
    private final ClassLoader loader;

    private UserProgram(Method main, ClassLoader loader) {
        this.main = main;
        this.loader = loader;
    }

    /** Finds {@code main} without running any of the user's code; throws {@link UsageException} if it cannot. */
    public static UserProgram load(List<Path> jars, String className, Settings settings) {
        ClassLoader loader =
                new UserClassLoader(jars, UserProgram.class.getClassLoader(), settings.get(Keys.DRIVER_JARS_FIRST));
        try {
            Method main = Class.forName(className, false, loader).getMethod("main", String[].class);
            if (!Modifier.isStatic(main.getModifiers())) {
                throw new UsageException("The main method of " + className + " must be static.");
            }
            main.setAccessible(true);
            return new UserProgram(main, loader);
        } catch (ClassNotFoundException e) {
            String names =
                    jars.stream().map(jar -> String.valueOf(jar.getFileName())).collect(Collectors.joining(", "));
            throw new UsageException(
                    "Class " + className + " is not in " + names + ". Give --class its full name, with the package.",
                    e);
        } catch (NoSuchMethodException e) {
            throw new UsageException("Class " + className + " has no method public static void main(String[]).", e);
        } catch (LinkageError e) {
            throw new UsageException("Class " + className + " cannot be loaded. " + FailureReport.summary(e), e);
        }
    }

    /**
     * Runs {@code main} on this thread, with the settings as the system properties that {@code SparkConf} reads.
     *
     * @return what {@code main} threw, if anything
     */
    public Optional<Throwable> run(Settings settings, List<String> arguments) {
        settings.values().forEach(System::setProperty);
        Thread.currentThread().setContextClassLoader(loader);
        try {
            main.invoke(null, (Object) arguments.toArray(String[]::new));
            return Optional.empty();
        } catch (InvocationTargetException e) {
            return Optional.of(requireNonNull(e.getCause()));
        } catch (IllegalAccessException | LinkageError e) {
            return Optional.of(e);
        }
    }
}
