using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO.Settings;
using HazardMeta.IO.Studies;
using HazardMeta.IO.Tables;
using HazardMeta.Simulation;
using Tomlyn.Model;

namespace HazardMeta.IO;

/// <summary>A simulation study as a TOML file.</summary>
public static class StudyFile
{
    private const int Version = 1;
    private const string EmbeddedPrior = "map-prior-json",
        UnknownUnit = "unknown";
    private static readonly string[] ArmKeys =
        ["n", "tau", "reports-z", "reports-m", "reports-y", "reports-mean-time", "hides-up-to", "hazard", "dropout", "exposure"],
        HazardKeys = ["hazard", "spread", "shape"],
        ScenarioKeys = ["effect", "heterogeneity", "shape"];

    /// <summary>Reads a study file or, if there is no file of that name, one of <see cref="Examples.Studies"/>.</summary>
    /// <exception cref="InputException">There is neither, or the file has problems; it lists them all.</exception>
    public static Study Read(string pathOrName) =>
        File.Exists(pathOrName) ? Parse(TextDecoder.ReadFile(pathOrName), pathOrName)
        : Examples.Studies.ContainsKey(pathOrName) ? Parse(Examples.Text(pathOrName + ".toml"), pathOrName)
        : throw new InputException(
            $"'{pathOrName}' is neither a file nor a built-in study. Those are {Spelling.List(Examples.Studies.Keys)}."
        );

    /// <summary>The text of a file that holds the whole study, and refers to no other.</summary>
    public static string Write(Study study)
    {
        static string Arm(ArmDesign arm)
        {
            (string Key, object? Value)[] entries =
            [
                ("n", arm.Patients),
                ("tau", arm.FollowUp),
                ("exposure", arm.Exposure),
                ("hazard", arm.EventHazard),
                ("dropout", arm.DropoutHazard),
                ("reports-y", arm.ReportsEvents ? null : "false"),
                ("reports-z", arm.ReportsLeavers ? null : "false"),
                ("reports-m", arm.ReportsFatal ? null : "false"),
                ("reports-mean-time", arm.ReportsMeanTime ? "true" : null),
                ("hides-up-to", arm.HidesUpTo),
            ];
            return $"{{ {string.Join(", ", entries.Where(entry => entry.Value is not null).Select(entry => Invariant($"{entry.Key} = {entry.Value}")))} }}";
        }

        static string Hazard(TrueHazard hazard) =>
            Invariant($"{{ hazard = {hazard.Hazard}, spread = {hazard.Spread}, shape = {hazard.Shape} }}");
        static string List(string key, IEnumerable<string> items) => $"{key} = [{string.Concat(items.Select(item => $"\n  {item},"))}\n]";
        static IEnumerable<string> Analysis(StudyAnalysis analysis) =>
            [
                "\n[[analysis]]",
                $"name = {Toml.Quote(analysis.Name)}",
                .. Toml.WriteSettings(
                    new RunSettings { Analysis = Stated(analysis.Settings) }
                        .ToValues()
                        .Where(value => value.Key != "seed")
                ),
                .. analysis.Settings.MapPrior is { } prior
                    ? [$"{EmbeddedPrior} = {Toml.Quote(MapPriorJson.Write(prior))}"]
                    : Array.Empty<string>(),
            ];

        var truth = study.Truth;
        return string.Join(
            '\n',
            [
                Invariant(
                    $"{Toml.VersionKey} = {Version}\nname = {Toml.Quote(study.Name)}\nreplicates = {study.Replicates}\nseed = {study.Seed}\ntime-unit = \"{study.TimeUnit?.Keyword() ?? UnknownUnit}\""
                ),
                List(
                    "trials",
                    study.Trials.Select(trial =>
                        $"{{ control = {Arm(trial.Control)}, treatment = {Arm(trial.Treatment)}{(trial.StandardError is { } error ? Invariant($", se = {error}") : "")} }}"
                    )
                ),
                List("historical", study.HistoricalArms.Select(Arm)),
                List(
                    "scenarios",
                    study.Scenarios.Select(scenario =>
                        Invariant($"{{ effect = {scenario.Effect}, heterogeneity = {scenario.Heterogeneity}, shape = {scenario.Shape} }}")
                    )
                ),
                Invariant(
                    $"\n[truth]\nanchor = \"{truth.Anchor.Keyword()}\"\nevent = {{ hazard = {truth.Event.Hazard}, spread = {truth.Event.Spread} }}"
                ),
                $"dropout.control = {Hazard(truth.ControlDropout)}\ndropout.treatment = {Hazard(truth.TreatmentDropout)}",
                Invariant(
                    $"fatal.control = {truth.ControlFatal}\nfatal.treatment = {truth.TreatmentFatal}\nhistorical-ratio = {truth.HistoricalRatio}\neffect-shifts-scale = {(truth.EffectShiftsScale ? "true" : "false")}"
                ),
                .. truth.Frailty == 0 ? [] : new[] { Invariant($"frailty = {truth.Frailty}") },
                .. truth.EventTimes.IsConstant ? [] : new[] { $"event-times = {Toml.Quote(truth.EventTimes.ToString())}" },
                .. study.Analyses.SelectMany(Analysis),
                "",
            ]
        );
    }

    internal static Study Parse(string text, string path)
    {
        var problems = new List<Phrase>();
        var top = new StudyTable(
            Toml.Parse(text, path, Version),
            path,
            problems,
            "name",
            "replicates",
            "seed",
            "time-unit",
            "trials",
            "historical",
            "truth",
            "scenarios",
            "analysis"
        );
        var study = new Study(
            top.Text("name", Path.GetFileNameWithoutExtension(path)),
            top.Tables("trials", "control", "treatment", "se")
                .ConvertAll(trial => new TrialDesign(ReadArm(trial.Table("control", ArmKeys)), ReadArm(trial.Table("treatment", ArmKeys)))
                {
                    StandardError = trial.NumberIfAny("se"),
                }),
            ReadTruth(
                top.Table(
                    "truth",
                    "anchor",
                    "event",
                    "dropout",
                    "fatal",
                    "historical-ratio",
                    "effect-shifts-scale",
                    "frailty",
                    "event-times"
                )
            ),
            [
                .. (
                    top["scenarios"] is TomlTable or null ? [top.Table("scenarios", ScenarioKeys)] : top.Tables("scenarios", ScenarioKeys)
                ).SelectMany(ReadScenarios),
            ],
            top.Tables("analysis").ConvertAll(analysis => ReadAnalysis(analysis, Path.GetDirectoryName(path) ?? "", problems))
        )
        {
            HistoricalArms = top.Tables("historical", ArmKeys).ConvertAll(ReadArm),
            TimeUnit = top["time-unit"] is UnknownUnit ? null : top.Choice("time-unit", TimeUnit.Years),
            Replicates = top.Count("replicates", 1000),
            Seed = top.Whole("seed", 1),
        };
        InputException.ThrowIfAny(problems);
        return study;
    }

    private static ArmDesign ReadArm(StudyTable arm) =>
        new(arm.Count("n", arm["exposure"] is null ? null : 0), arm.Number("tau", arm["exposure"] is null ? null : 1))
        {
            Exposure = arm.NumberIfAny("exposure"),
            ReportsLeavers = arm.Flag("reports-z", true),
            ReportsFatal = arm.Flag("reports-m", true),
            ReportsEvents = arm.Flag("reports-y", true),
            ReportsMeanTime = arm.Flag("reports-mean-time", false),
            HidesUpTo = arm["hides-up-to"] is null ? null : arm.Count("hides-up-to", null),
            EventHazard = arm.NumberIfAny("hazard"),
            DropoutHazard = arm.NumberIfAny("dropout"),
        };

    private static IEnumerable<Scenario> ReadScenarios(StudyTable grid)
    {
        double[] effects = grid.Numbers("effect"),
            shapes = grid.Numbers("shape", 1),
            spreads = grid.Numbers("heterogeneity", 0);
        return from effect in effects from shape in shapes from spread in spreads select new Scenario(effect, spread, shape);
    }

    private static Truth ReadTruth(StudyTable truth)
    {
        static TrueHazard Hazard(StudyTable hazard) => new(hazard.Number("hazard"), hazard.Number("spread", 0), hazard.Number("shape", 1));

        // Drop-out and the fatal share are given once for both sides, or under control and treatment.
        (T Control, T Treatment) BothSides<T>(string key, Func<StudyTable, string, T> read)
        {
            if (truth[key] is TomlTable table && (table.ContainsKey("control") || table.ContainsKey("treatment")))
            {
                var sides = truth.Table(key, "control", "treatment");
                return (read(sides, "control"), read(sides, "treatment"));
            }

            var both = read(truth, key);
            return (both, both);
        }

        var events = Hazard(truth.Table("event", HazardKeys[..2]));
        var dropout = BothSides("dropout", (table, key) => Hazard(table.Table(key, HazardKeys)));
        var fatal = BothSides("fatal", (table, key) => table.Number(key));
        return new Truth(events, dropout.Control, dropout.Treatment, fatal.Control, fatal.Treatment)
        {
            Anchor = truth.Choice("anchor", Anchor.Control),
            HistoricalRatio = truth.Number("historical-ratio", 1),
            Frailty = truth.Number("frailty", 0),
            EventTimes = truth.Parsed("event-times", EventTimes.Exponential, EventTimes.Parse),
            EffectShiftsScale = truth.Flag("effect-shifts-scale", false),
        };
    }

    private static StudyAnalysis ReadAnalysis(StudyTable analysis, string folder, List<Phrase> problems)
    {
        string name = analysis.Text("name");
        var values = Toml.ReadSettings(analysis.Entries, analysis.Place, folder)
            .Where(value => value.Key is not ("name" or EmbeddedPrior))
            .ToList();
        var misplaced = values.FindAll(value =>
            Setting.All.Any(setting =>
                setting.Key == value.Key && (setting.Topic != SettingTopic.Analysis || setting.Key is "seed" or "threads")
            )
        );
        problems.AddRange(misplaced.Select(value => Say($"{value.Origin}: this is not a setting of one analysis. Remove it.")));
        try
        {
            var settings = RunSettings.From([.. values.Except(misplaced)]).Analysis;
            return new(
                name,
                analysis[EmbeddedPrior] is string json ? settings with { MapPrior = MapPriorJson.Parse(json, EmbeddedPrior) } : settings
            );
        }
        catch (InputException exception)
        {
            problems.AddRange(
                exception.Faults.Select(problem => (problem.Scopes is [] ? problem.Within(analysis.Place) : problem).Message)
            );
            return new(name, new());
        }
    }

    // With every default spelt out, no later one can change a stored study, and equal studies have equal texts.
    private static AnalysisSettings Stated(AnalysisSettings settings) =>
        settings with
        {
            Model = settings.Model,
            Anchor = settings.Anchor,
            EventTimes = settings.EventTimes,
            BaselinePriors = settings.BaselinePriors,
            MapWeight = settings.MapWeight,
        };
}
