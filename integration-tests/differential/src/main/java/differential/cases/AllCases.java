package differential.cases;

import differential.Outcome;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the cases. The arguments are this run's folder, the folder of the other engine's run, and optionally the groups
 * to run. To run one engine alone, name its folder twice.
 */
public final class AllCases {
    /** Those that need contexts of their own come last. */
    private static final List<String> GROUPS = List.of(
            "ExportCases",
            "OptionalCases",
            "ContextCases",
            "MappingCases",
            "PartitionCases",
            "ZipCases",
            "SetCases",
            "SortCases",
            "LargeCases",
            "SampleCases",
            "PipeCases",
            "ActionCases",
            "FoldCases",
            "ApproximateCases",
            "ByKeyCases",
            "PairCases",
            "JoinCases",
            "DoubleCases",
            "StatisticsCases",
            "PersistenceCases",
            "StorageLevelCases",
            "CheckpointCases",
            "AccumulatorCases",
            "BroadcastCases",
            "TaskCases",
            "AsyncCases",
            "JobControlCases",
            "ScalaSideCases",
            "FileCases",
            "HadoopCases",
            "NewHadoopCases",
            "ImportCases",
            "SerializerCases",
            "ConfCases",
            "LifecycleCases");

    private AllCases() {}

    public static void main(String[] args) throws ReflectiveOperationException {
        Session session = new Session(Path.of(args[0]), Path.of(args[1]));
        for (String group : args.length > 2 ? List.of(args).subList(2, args.length) : GROUPS) {
            try {
                // By name, so that a group which does not link leaves the others to run.
                Class.forName(AllCases.class.getPackageName() + "." + group)
                        .asSubclass(Cases.class)
                        .getDeclaredConstructor(Session.class)
                        .newInstance(session)
                        .run();
            } catch (LinkageError e) {
                System.out.println(group + " = " + Outcome.thrown(e));
            }
        }
        session.stop();
    }
}
