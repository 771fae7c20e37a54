package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.yarn.am.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class FinalStatusTest {
    private static final Outcome THREW = Outcome.failed("threw");

    private final List<Consumer<Outcome>> hooks = new ArrayList<>();
    private final FinalStatus status = new FinalStatus(hooks::add);
    private final List<Outcome> finishes = new ArrayList<>();
    private final FinalStatus.Application application = finishes::add;

    private void exit(int code) {
        hooks.forEach(hook -> hook.accept(Outcome.exited(code)));
    }

    @Test
    void aPlainProgramsApplicationEndsWithItsContext() {
        status.submitted(application);
        status.contextStopped(application);
        assertThat(finishes).containsExactly(Outcome.SUCCESS);

        exit(1);
        assertThat(finishes).hasSize(1);
    }

    @Test
    void underTheLauncherAStoppedApplicationWaitsForMain() {
        status.mainStarts();
        status.submitted(application);
        status.contextStopped(application);
        assertThat(finishes).isEmpty();

        status.mainEnded(THREW);
        assertThat(finishes).containsExactly(THREW);
    }

    @Test
    void aContextThatOutlivesMainEndsWithTheJvm() {
        status.mainStarts();
        status.submitted(application);
        status.mainEnded(Outcome.SUCCESS);
        assertThat(finishes).isEmpty();

        exit(3);
        assertThat(finishes).containsExactly(Outcome.exited(3));
    }

    @Test
    void mainsExceptionSaysMoreThanTheExitCodeThatFollows() {
        status.mainStarts();
        status.submitted(application);
        status.mainEnded(THREW);

        exit(1);

        assertThat(finishes).containsExactly(THREW);
    }

    @Test
    void aSecondContextEndsTheFirstOnesApplication() {
        status.mainStarts();
        status.submitted(application);
        status.contextStopped(application);

        status.submitted(outcome -> {});

        assertThat(finishes).containsExactly(Outcome.SUCCESS);
        assertThat(hooks).hasSize(1);
    }
}
