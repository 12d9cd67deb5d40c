using System.Text;
using HazardMeta.IO.Settings;
using HazardMeta.Model;

namespace HazardMeta.Tests.Support;

/// <summary>Data and shorthand that many tests share.</summary>
internal static class Sample
{
    /// <summary>An arm as the model takes it, by its exposure if it has one and else by its counts.</summary>
    public static ModelArm InModel(this Arm arm) => (arm.Exposure is null ? CountedArm.Of([arm], 1) : ExposedArm.Of([arm], 1))[0];

    public static ModelArm Counted(int n, int? y, int? z = null, int? m = null, double followUp = 1) =>
        new Arm(n, y, z, m, followUp).InModel();

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static TrialSet Oncology { get; } = TrialTable.Read(InRoot("examples/oncology.csv"), new() { TimeUnit = TimeUnit.Months });

    public static TrialSet Historical { get; } = TrialTable.Read(InRoot("examples/historical.csv"));

    public static TrialNetwork Network { get; } = TrialTable.Open(InRoot("examples/network.csv")).ToNetwork();

    public static AnalysisSettings Quick { get; } = new() { Draws = 1000, Threads = 1 };

    /// <summary>The paper's model, with few draws.</summary>
    public static AnalysisSettings Paper { get; } = Quick with { Anchor = Anchor.Control };

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static string InRoot(string path) => Path.Combine(Root, path);

    public static string Fixture(string name) => InRoot($"tests/HazardMeta.Tests/Fixtures/{name}");

    /// <summary>One of the small invented data sets on which the paper's model misleads.</summary>
    public static TrialSet Case(string name) => TrialTable.Read(Fixture($"cases/{name}.csv"));

    public static string Warning(this FitResult fit, string code) => Assert.Single(fit.Warnings, warning => warning.Code == code).Worded();

    /// <summary>As the command line words it.</summary>
    public static string Worded(this Notice notice) => CommandLineWords.Of(notice.Phrase);

    /// <summary>A real data set that may not be redistributed. The test is skipped where the folder is absent.</summary>
    public static string SharedData(string name)
    {
        Assert.SkipUnless(Directory.Exists(InRoot("../shared/data")), "The real data sets in ../shared/data are not here.");
        return InRoot($"../shared/data/{name}");
    }

    public static FitResult Fit(TrialSet data, AnalysisSettings? settings = null) => MetaAnalysis.Fit(data, settings ?? Paper, null, Token);

    /// <summary>Chains on the plan's own model, also where a fit would need none.</summary>
    public static HazardMeta.Inference.Samples Chains(TrialSet data, AnalysisSettings settings)
    {
        var plan = new AnalysisPlan(data, settings);
        return Effort.Single(plan.Settings, plan.Columns).Sample(plan.Build(null).Spec, null, Token);
    }

    public static TrialTable Table(string text, ReadOptions? options = null) => Table(Encoding.UTF8.GetBytes(text), options);

    public static TrialTable Table(byte[] bytes, ReadOptions? options = null) =>
        TrialTable.FromStream(new MemoryStream(bytes), "test", options);

    public static TrialSet Edit(
        this TrialSet data,
        Func<Arm, Arm> control,
        Func<Arm, Arm>? treatment = null,
        Func<Arm, Arm>? history = null
    ) =>
        new(
            data.Trials.Select(trial =>
                trial with
                {
                    Control = control(trial.Control),
                    Treatment = (treatment ?? control)(trial.Treatment),
                }
            ),
            data.TimeUnit,
            data.HistoricalArms.Select(arm => arm with { Arm = history?.Invoke(arm.Arm) ?? arm.Arm })
        );

    /// <summary>The network with each arm replaced, given the places of its trial and of itself in that.</summary>
    public static TrialNetwork Edit(this TrialNetwork data, Func<NetworkArm, int, int, Arm> edit) =>
        new(
            data.Trials.Select((trial, i) => trial with { Arms = [.. trial.Arms.Select((arm, k) => arm with { Arm = edit(arm, i, k) })] }),
            data.TimeUnit
        )
        {
            Control = data.Control,
        };

    public static string Brief(TrialSet data) =>
        string.Join(
            "; ",
            data.Trials.Select(trial =>
                Invariant(
                    $"{trial.Name} {trial.Control.Patients}/{trial.Control.Events} {trial.Treatment.Patients}/{trial.Treatment.Events}"
                )
            )
        );

    public static string[] Codes(this IEnumerable<Notice> warnings) => [.. warnings.Select(warning => warning.Code)];

    /// <summary>Asserts that the action is refused as bad input, in words that hold each of the parts.</summary>
    public static void Refused(Func<object?> action, params string[] parts)
    {
        string message = CommandLineWords.Of(Problem.Lines(Assert.Throws<InputException>(action).Faults));
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "HazardMeta.slnx")) ? folder.FullName : FindRoot(folder.Parent!);
}
