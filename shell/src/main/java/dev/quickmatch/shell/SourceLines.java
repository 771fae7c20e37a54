package dev.quickmatch.shell;

/** Leads from the lines that a class file names to those that were typed. */
interface SourceLines {
    String file();

    int lineOf(int compiledLine);
}
