package dev.quickmatch.pipeline;

import java.util.List;

/** The sink at which a task's records end. */
interface Terminal extends Sink {
    /** Called once, after the last record. Returns what goes to the driver. */
    List<byte[]> finish() throws Exception;
}
