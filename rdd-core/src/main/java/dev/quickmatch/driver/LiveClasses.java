package dev.quickmatch.driver;

import dev.quickmatch.codec.LiveProgram;

/** Keeps executors in step with a {@link LiveProgram}. */
final class LiveClasses {
    private LiveClasses() {}

    /** Every task that starts after this finds the classes that the program has now, also on a later executor. */
    static void ship(Driver driver) {
        LiveProgram program =
                driver.isLocal() ? null : LiveProgram.behind(driver.codecs().loader());
        if (program != null) {
            program.jars().forEach(jar -> driver.files().addJar(jar.toString(), driver::hadoopConfiguration));
        }
    }
}
