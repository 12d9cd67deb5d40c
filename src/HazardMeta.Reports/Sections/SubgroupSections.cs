using HazardMeta.Analysis;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of subgroups of patients, and of differences between any subgroups.</summary>
internal static class SubgroupSections
{
    public const string Method =
        "We repeated the analysis in each subgroup of patients. Two subgroups were compared only within the trials that had events in both, "
        + "with a normal prior of mean 0 and variance 2 for the difference of their log hazard ratios.";

    private const int MostNamed = 6;

    /// <summary>For a summary: each pair of levels whose interval excludes no difference, or that there is none. Null without subgroups.</summary>
    public static string? Finding(FitResult fit) =>
        Words.Sentences(
            fit.AllContrasts.GroupBy(pair => pair.Column)
                .Select(pairs =>
                    pairs.Where(Differs).ToList() is [_, ..] found
                        ? $"The effect differs by {pairs.Key}: {string.Join("; ", found.Select(pair => Describe(fit, pair)))}."
                        : $"No difference in the effect by {pairs.Key} is established{(pairs.ToList() is [var only] ? $": {Describe(fit, only)}" : "")}."
                )
        )
            is [_, ..] text
            ? text
            : null;

    private static bool Differs(SubgroupContrast pair) => pair.LogRatio.Side != 0;

    /// <summary>The same for many outcomes, in brief.</summary>
    public static string? Finding(IReadOnlyList<(string? Outcome, FitResult Fit)> fits) =>
        fits.SelectMany(each => each.Fit.AllContrasts, (each, pair) => (each.Outcome, Pair: pair)).ToList() is not [_, ..] all ? null
        : all.FindAll(each => Differs(each.Pair)) is not [_, ..] found ? "No difference between subgroups of patients is established."
        : Invariant(
            $"Of {Words.Count(all.Count, "comparison")} between subgroups of patients, unadjusted for their number, the effect differs in {found.Count}: "
        )
            + $"{string.Join("; ", found.Take(MostNamed).Select(each => $"{each.Outcome} by {each.Pair.Column}").Distinct())}{(found.Count > MostNamed ? "; and others" : "")}.";

    /// <summary>The tables of one outcome, or of several under their names. Nothing without subgroups of patients.</summary>
    public static Block[] Of(IReadOnlyList<(string? Outcome, FitResult Fit)> fits) =>
        fits.All(each => each.Fit.PatientSubgroups is [])
            ? []
            :
            [
                new Heading("Subgroups of patients"),
                Table(fits, subgroup => subgroup.Levels)
                    .Left("Level", row => row.Item.Name)
                    .Each(["Treated, n/N", "Control, n/N", "Hazard ratio"], row => Cells(row.Item.Fit)),
                .. Differences(fits),
            ];

    /// <summary>The ratios between their levels.</summary>
    public static Block[] Differences(IReadOnlyList<(string? Outcome, FitResult Fit)> fits)
    {
        var table = Table(fits, subgroup => subgroup.Contrasts)
            .Left("Levels", row => $"{row.Item.Level} against {row.Item.Against}")
            .Right("Ratio of hazard ratios", row => $"{row.Item.LogRatio.Exp()}")
            .Right("Tail probability", row => Words.Probability(row.Item.TailProbability!.Value));
        return
        [
            .. table.Rows is [] ? Array.Empty<Block>() : [table with { Caption = "Differences between subgroups of patients" }],
            Note(fits.SelectMany(each => each.Fit.PatientSubgroups)),
        ];
    }

    private static Grid<(string? Outcome, string Column, T Item)> Table<T>(
        IReadOnlyList<(string? Outcome, FitResult Fit)> fits,
        Func<PatientSubgroup, IEnumerable<T>> items
    ) =>
        Grid.Of(
                from each in fits
                from subgroup in each.Fit.PatientSubgroups
                from item in items(subgroup)
                select (each.Outcome, subgroup.Column, item)
            )
            .Left("Outcome", row => row.Outcome)
            .Left("Characteristic", row => row.Column);

    private static Paragraph Note(IEnumerable<PatientSubgroup> subgroups) =>
        new(
            Words.Sentences([
                "Two levels are compared only within trials that had events in both, so their ratio need not be that of the two hazard ratios. "
                    + "The tail probability is twice the probability that the difference goes the other way, and is not adjusted for the number of comparisons.",
                .. subgroups
                    .Where(subgroup => subgroup.Unassigned > 0)
                    .Select(subgroup =>
                        $"{subgroup.Column} is missing, or has a value that fewer than five share, in {Words.Count(subgroup.Unassigned, "patient")}."
                    )
                    .Distinct(),
            ])
        )
        {
            IsNote = true,
        };

    /// <summary>A forest plot of the levels of one outcome, or of several under their names.</summary>
    public static Figure Forest(IReadOnlyList<(string? Outcome, FitResult Fit)> fits, Names names)
    {
        static IntervalRow Row(string name, FitResult? fit, Glyph glyph) =>
            new(name, Cells(fit), fit is null ? [] : [new(fit.HazardRatio, glyph)]);
        IEnumerable<IntervalRow> Rows((string? Outcome, FitResult Fit) each) =>
            [
                Row(each.Outcome ?? "All patients", each.Fit, Glyph.Diamond) with
                {
                    Bold = true,
                    RuleAbove = each != fits[0],
                },
                .. each.Fit.PatientSubgroups.SelectMany(
                    subgroup => subgroup.Levels,
                    (subgroup, level) => Row($"{subgroup.Column}: {level.Name}", level.Fit, Glyph.Square)
                ),
            ];
        return new IntervalPlot(
            ["Patients", "Treated\nn/N", "Control\nn/N", $"Hazard ratio\n({Words.Percent(fits[0].Fit.Settings.Level)} CrI)"],
            2,
            [.. fits.SelectMany(Rows)]
        )
        {
            Sides = names.Sides,
            RowsTogether = Rows(fits[0]).Count(),
        }.ToFigure(
            ForestFigures.OfSubgroups,
            "The hazard ratio in all patients (diamond) and in each subgroup of them, with its credible interval (CrI)."
        );
    }

    private static string[] Cells(FitResult? fit) =>
        fit is null
            ? ["–", "–", "no comparison"]
            :
            [
                Words.Events(fit.Data.Trials.Select(trial => trial.Treatment)),
                Words.Events(fit.Data.Trials.Select(trial => trial.Control)),
                fit.Data.Events == 0 ? "no events"
                : Words.IsOneSided(fit) ? Words.Bound(fit)
                : $"{fit.HazardRatio}",
            ];

    private static string Describe(FitResult fit, SubgroupContrast pair)
    {
        string Ratio(string level) => $"{fit.AllSubgroups[pair.Column].Single(each => each.Name == level).HazardRatio} for '{level}'";
        return $"the hazard ratio is {Ratio(pair.Level)} and {Ratio(pair.Against)}, and the ratio between them{(pair.TailProbability is null ? "" : ", within trials,")} {pair.LogRatio.Exp()}";
    }
}
