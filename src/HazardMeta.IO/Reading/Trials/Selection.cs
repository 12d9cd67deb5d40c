using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>What holds for the arms of all outcomes of a table, or of files of patients.</summary>
/// <param name="Layout">The columns that describe them.</param>
/// <param name="Traits">What those say of a trial.</param>
/// <param name="Unit">The unit of their times.</param>
/// <param name="Warnings">What every outcome is to carry.</param>
/// <param name="Strata">The columns that divide a trial into several.</param>
internal sealed record ArmSource(Layout Layout, TrialTraits Traits, TimeUnit? Unit, IReadOnlyList<Notice> Warnings, int[] Strata);

/// <summary>What a comparison and a network share: one outcome's trials, those that are set aside, and all problems and warnings.</summary>
internal sealed class Selection
{
    private readonly ReadOptions options;
    private readonly ArmSource source;
    private readonly bool isRestricted;
    private readonly int absentTrials;
    private readonly OrderedDictionary<Phrase, List<string>> setAside = [];
    private readonly Dictionary<string, string> places = [];
    private readonly List<string> emptyArms = [],
        hidden = [];

    /// <param name="outcome">The outcome's arms.</param>
    /// <param name="source">Where they come from.</param>
    /// <param name="options">Which trials and arms are wanted.</param>
    /// <param name="byTreatment">Whether arms are pooled by a network's treatments, and not by two sides.</param>
    public Selection(OutcomeRecords outcome, ArmSource source, ReadOptions options, bool byTreatment)
    {
        var (layout, strata) = (source.Layout, source.Strata);
        (this.source, this.options, Layout, Pool) = (source, options, layout, new(layout, byTreatment));
        Trials = TrialRecords.Of(outcome.Records, strata).ConvertAll(trial => AllPairs.Reduce(trial, Problems));
        isRestricted = Trials.Exists(trial => !trial.IsHistorical && IsNamed(trial, options.Subset.Include));
        if (Trials.Count(trial => !trial.IsHistorical) > Limits.Trials)
        {
            Problems.Add(
                Say(
                    $"There are more trials than the limit of {Limits.Trials:N0}. Analyse a subset. If a row is a patient, name its columns with {Flag.Column.Is("time=HEADER")} and {Flag.Column.Is("event=HEADER")}."
                )
            );
            Trials = [];
        }

        PersonTime.Check(Trials, layout, source.Unit, Problems, Warnings);
        Warnings.AddRange([
            .. outcome.Warnings,
            .. strata
                .SelectMany(column => StrataWarnings(layout.Map.Headings[column].Text, column))
                .DistinctBy(warning => warning.Code == "strata-alike" ? null : warning),
        ]);
        if (Trials.FindAll(trial => trial.IsPartedByLine) is [_, ..] parted)
        {
            Warnings.Add(
                Notice.OfSelection(
                    "same-name",
                    $"Rows of one name that have no arm in common are taken as different trials: {Spelling.List(parted.Select(trial => trial.Name))}."
                ) with
                {
                    Trials = [.. parted.Select(trial => trial.Name)],
                }
            );
        }

        if (outcome.Question is { } question)
        {
            Problems.Add(question);
            Trials = [];
        }

        foreach (var trial in outcome.SetAside)
        {
            SetAside(trial.Name, trial.Reason);
            absentTrials++;
        }
    }

    public Layout Layout { get; }

    /// <summary>Whether the user has said which arms are the treatment. Those of registry records were chosen when the records were read.</summary>
    public bool AreDrugsChosen => options.Treatment.Count > 0 || RegistryColumns.AreIn(Layout.Map);

    public ArmPool Pool { get; }

    public List<TrialRecords> Trials { get; }

    public List<Problem> Problems { get; } = [];

    public List<Notice> Warnings { get; } = [];

    public TimeUnit? Unit => source.Unit;

    /// <inheritdoc cref="Origin.Divide"/>
    public Func<string, Division?> Divide { get; init; } = Origin.None.Divide;

    public Origin Origin =>
        new(places, [.. setAside.Values.SelectMany(names => names)])
        {
            IsRegistry = RegistryColumns.AreIn(Layout.Map),
            BelowThreshold = hidden,
            Divide = Divide,
            Trials = Trials.Count(trial => !trial.IsHistorical) + absentTrials,
        };

    public IEnumerable<Notice> AllWarnings =>
        [
            .. source.Warnings,
            .. Pool.Warnings,
            .. RegistryTrials.Warnings(Layout.Map, Trials, hidden),
            .. setAside.Select(pair =>
                Notice.OfSelection("trials-set-aside", $"Set aside, because {pair.Key}: {Spelling.List(pair.Value)}.") with
                {
                    Trials = [.. pair.Value],
                }
            ),
            .. emptyArms.Count > 0
                ? [Notice.OfSelection("arms-set-aside", $"Arms without any counts are set aside: {Spelling.List(emptyArms)}.")]
                : Array.Empty<Notice>(),
            .. Warnings,
        ];

    public void SetAside(TrialRecords trial, string reason) => SetAside(trial.Name, reason);

    /// <summary>
    /// Hands a trial's arms that have any counts to <paramref name="take"/>, with a list for its problems. A trial that does not
    /// report the outcome is set aside instead, and so is one that has problems but that the analysis will leave out.
    /// </summary>
    public void Consider(TrialRecords trial, Action<TrialRecords, List<ArmRecord>, List<Problem>> take)
    {
        // A ratio needs its comparator, and so does the message about one that cannot be read.
        bool statesRatio = trial.Arms.Exists(arm => Layout.Map.HasRatio && Layout.Map.HasEstimate(arm.Source.Row));
        var arms = trial.Arms.FindAll(arm => statesRatio || !arm.IsBlank || arm.Arm.Patients > 0 || arm.Problems.Count > 0);
        var problems = new List<Problem>();
        if (RegistryTrials.Hides(Layout.Map, trial))
        {
            hidden.Add(trial.Name);
        }

        if (
            trial.Arms.Count > 1
            && (options.Strata is [] ? trial.Arms.TrueForAll(arm => arm.IsEmpty) : trial.Arms.Count(arm => !arm.IsEmpty) < 2)
        )
        {
            SetAside(trial, "they have no patients to compare");
        }
        else if (!trial.IsHistorical && trial.Arms.TrueForAll(arm => arm.IsBlank))
        {
            SetAside(trial, "neither arm reports this outcome");
        }
        else if (arms.Count == 0 || (!trial.IsHistorical && arms.Count == 1 && trial.Arms.Count > 1))
        {
            SetAside(trial, arms.Count == 0 ? "it has no counts" : "only one of its arms has any counts");
        }
        else if (!trial.IsHistorical && arms.FindAll(arm => new Cell(arm.Label).IsUnknown) is [_, ..] unnamed)
        {
            problems.Add(trial.ProblemOfNames(unnamed, "the arm has no name. Write control or treatment."));
        }
        else
        {
            if (!trial.IsHistorical)
            {
                emptyArms.AddRange(trial.Arms.Except(arms).Select(arm => $"{arm.Label} in {trial.Name}"));
            }

            places[trial.Name] = trial.Lines;
            take(trial, arms, problems);
        }

        if (
            problems.Count > 0
            && (IsNamed(trial, options.Subset.Exclude) || (isRestricted && !trial.IsHistorical && !IsNamed(trial, options.Subset.Include)))
        )
        {
            SetAside(trial, "they are not among the chosen trials, and have gaps or faults");
        }
        else
        {
            Problems.AddRange(problems);
        }
    }

    public IReadOnlyDictionary<string, Characteristic> Describe(IEnumerable<ArmRecord> arms) =>
        source.Traits.Of([.. arms.Select(arm => arm.Source.Row).Distinct()]);

    private void SetAside(string trial, Phrase reason)
    {
        setAside.TryAdd(reason, []);
        setAside[reason].Add(trial);
    }

    private static bool IsNamed(TrialRecords trial, IReadOnlyList<string> names) =>
        names.Any(name => Spelling.Find(name, [trial.Name]) is not null);

    private IEnumerable<Notice> StrataWarnings(string header, int column)
    {
        var parted = Trials
            .GroupBy(trial => (trial.Arms[0].Source.Trial.ToUpperInvariant(), trial.Arms[0].Source.Year))
            .Where(parts => parts.DistinctBy(part => part.Arms[0].Source.Value(column)).Count() > 1)
            .ToList();
        static string Names(IEnumerable<IEnumerable<TrialRecords>> trials) =>
            Spelling.List(trials.Select(parts => parts.First().Arms[0].Source.Trial));
        if (parted.Count == 0)
        {
            yield return new("setting-unused", $"{Flag.Strata} changed nothing: no trial stands under two values of '{header}'.");
        }
        else
        {
            yield return Notice.OfSelection(
                "strata",
                $"Each value of '{header}' is analysed as a trial of its own, with patients of its own, in {Names(parted)}."
            ) with
            {
                Columns = [header],
            };
        }

        if (
            parted.FindAll(parts =>
                parts
                    .SelectMany(part => part.Arms)
                    .CountBy(arm => (arm.Label, arm.Arm.Patients))
                    .Any(same => same.Value > 1 && same.Key.Patients > 0)
            )
            is [_, ..] alike
        )
        {
            yield return new(
                "strata-alike",
                $"In {Names(alike)}, an arm has the same size under two values of '{header}'. If those are the same patients, they are counted twice and the interval is too narrow.",
                $"Pick one value with {Flag.Outcome} instead."
            )
            {
                Columns = [header],
            };
        }
    }
}
