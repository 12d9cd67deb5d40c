using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a screen.</summary>
internal static class ScreenSections
{
    private const int Runners = 5,
        MostUndecided = 20,
        MostInBrief = 10;

    public static Block[] Text(Screen screen, TrialTable? source)
    {
        var ranked = screen
            .Outcomes.Where(outcome => outcome is { DependsOnTiming: false, IsWholeClass: false })
            .ToLookup(outcome => outcome.Flagged);
        Block[] Part(Phrase heading, List<ScreenedOutcome> outcomes) => outcomes is [] ? [] : [new Heading(heading), Brief(outcomes)];
        return
        [
            new Lead(Finding(screen)),
            .. Part("Flagged", [.. ranked[true]]),
            .. Undecided(screen, MostUndecided),
            .. Part(
                ranked[false].Count() > Runners
                    ? Say($"Not flagged: the first {Runners} of {ranked[false].Count():N0}. {Mention.Report} gives all")
                    : "Not flagged",
                [.. ranked[false].Take(Runners)]
            ),
            .. Part(
                Invariant(
                    $"Whole classes, which are not judged among their terms{(screen.Outcomes.Count(outcome => outcome.IsWholeClass) > Runners ? Invariant($": the {Runners} with the highest lower ends") : "")}"
                ),
                [.. screen.Outcomes.Where(outcome => outcome.IsWholeClass).Take(Runners)]
            ),
            new Paragraph(Key(screen)),
            .. Asked(
                ranked[true]
                    .Concat(screen.Outcomes.Where(outcome => outcome.DependsOnTiming).Take(MostUndecided))
                    .Concat(ranked[false].Take(Runners))
            ),
            .. WarningSections.Of(ScreenWarnings.Of(screen)),
            .. source is null ? [] : new Block[] { new Heading("Data"), new Facts(DataSections.Source(source)) },
        ];
    }

    /// <summary>The flagged outcomes or, without any, the likeliest harms. Of the warnings, those that hold for all outcomes.</summary>
    public static Block[] Brief(Screen screen, TrialTable? source)
    {
        var flagged = screen.Outcomes.Where(outcome => outcome.Flagged).ToList();
        List<ScreenedOutcome> shown =
        [
            .. flagged is [] ? screen.Outcomes.Where(outcome => !outcome.IsWholeClass).Take(Runners) : flagged.Take(MostInBrief),
        ];
        return
        [
            new Lead(Finding(screen)),
            new Heading(
                flagged is [] ? "Not flagged, and likeliest to be harms"
                : flagged.Count > MostInBrief ? Invariant($"Flagged: the first {MostInBrief}")
                : "Flagged"
            ),
            Brief(shown),
            .. Asked(shown),
            .. BriefSections.Reading(source, asNetwork: false) is { } reading ? [new Facts([("Read as", reading)])] : Array.Empty<Block>(),
            .. WarningSections.InBrief(
                ScreenWarnings.Of(screen).Where(warning => warning.Outcomes is [] || warning.Code is "outcome-failed" or "not-converged")
            ),
            new Paragraph("")
            {
                Advice =
                    $"--details adds single outcomes' warnings, the undecided outcomes and a key. {Mention.Report} lists every outcome.",
            },
        ];
    }

    public static Block[] Results(Screen screen) =>
        [
            new Paragraph(
                $"{FigureNumbers.See(ScreenFigures.Names[0])} shows the likeliest harms, and {FigureNumbers.See(ScreenFigures.Names[1])} all outcomes. The appendix lists each."
            ),
            new Picture(ScreenFigures.Leading(screen)),
            new Picture(ScreenFigures.Volcano(screen)),
            .. Undecided(screen),
            .. Classes(screen),
        ];

    public static Block[] Appendix(Screen screen, TrialTable? source) =>
        [
            .. WarningSections.Of(ScreenWarnings.Of(screen)),
            new Heading("Data"),
            new Facts(DataSections.Source(source)),
            .. RecordSections.Of(source),
            new Heading("All outcomes"),
            new Paragraph(
                $"{Key(screen)} The shrunken ratio is given all outcomes, where no effect at all is a possibility of its own, so it is often exactly 1. The differences are taken within trials, and have score confidence intervals (CI); that of rates assumes a constant hazard."
            ),
            Whole(screen),
            .. Asked(screen.Outcomes),
        ];

    public static string Finding(Screen screen)
    {
        var rest = screen.Outcomes.Where(outcome => outcome is { Flagged: false, IsWholeClass: false }).ToList();
        int flagged = screen.Outcomes.Count(outcome => outcome.Flagged),
            open = rest.Count(outcome => outcome.Fit.HazardRatio.Upper > 2),
            sparse = rest.Count(outcome => outcome.TooSparse),
            undecided = rest.Count(outcome => outcome.DependsOnTiming);
        return Invariant(
                $"{(screen.Failed is [] ? "" : $"Of {Words.Count(flagged + rest.Count + screen.Failed.Count, "outcome")}, {Words.Known(screen.Failed.Count)} could not be analysed. ")}Of {(screen.Failed is [] ? Words.Count(flagged + rest.Count, "outcome") : "the rest")}, {(flagged == 0 ? "none is" : flagged == 1 ? "1 is" : Invariant($"{flagged:N0} are"))} flagged as harm at a false discovery rate of {Words.Percent(screen.FalseDiscoveryRate)}"
            )
            + (
                flagged > 0
                    ? $": the model expects {(screen.ExpectedFalseFlags < 0.05 ? "under 0.1" : Words.Fixed(screen.ExpectedFalseFlags, 1))} of the flags to be false."
                    : "."
            )
            + (
                undecided == 0
                    ? ""
                    : Invariant(
                        $" Whether {undecided:N0} {(flagged > 0 ? "more " : "")}{(undecided == 1 ? "is" : "are")} harm depends on when events happen."
                    )
            )
            + (
                rest is []
                    ? ""
                    : Invariant(
                        $" An outcome that is not flagged is not thereby shown safe. Of {(rest.Count == 1 ? "that one" : Invariant($"those {rest.Count:N0}"))}, {open:N0} {(open == 1 ? "has" : "have")} an interval that reaches above a hazard ratio of 2{(sparse > 0 ? Invariant($", and {sparse:N0} fewer than five events") : "")}."
                    )
            );
    }

    public static string Note(ScreenedOutcome outcome) =>
        string.Join(
            "; ",
            new[]
            {
                !outcome.Fit.Convergence.Converged ? "not converged"
                : outcome.TooSparse ? "too sparse"
                : outcome.Fit.Warns("one-sided-events") ? "events on one side only"
                : null,
                outcome.IsWholeClass ? "whole class" : null,
                outcome.DependsOnTiming ? "depends on timing" : null,
                outcome.Fit.Settings.EventTimes.Steps is [_, (var end, 0)] ? $"within {end}" : null,
                outcome.HiddenTrials.Count > 0 ? $"hidden in {Words.Count(outcome.HiddenTrials.Count, "trial")}" : null,
            }.OfType<string>()
        );

    /// <summary>A share as a percentage without its sign, to two significant digits below 1.</summary>
    public static string Share(double? share) =>
        share is not { } value ? "–"
        : value == 0 ? "0"
        : Words.Fixed(
            100 * value,
            Math.Abs(value) >= 0.00995 ? 1
                : Math.Abs(value) >= 0.000995 ? 2
                : 3
        );

    /// <summary>A difference of shares or of yearly rates, per 100, with its interval.</summary>
    public static string Shares(Estimate? difference) =>
        difference is null ? "–" : $"{Share(difference.Median)} ({Share(difference.Lower)} to {Share(difference.Upper)})";

    private static string Key(Screen screen) =>
        $"P(harm) is the probability of a higher hazard under treatment, given all outcomes. The hazard ratio is the outcome's own, with its {Words.Percent(screen.Outcomes[0].Fit.Settings.Level)} credible interval, and is not adjusted for multiplicity; its upper end is what the data do not rule out. "
        + "Two counts of events are treated / control. The percentages are of events seen while followed, as means over the trials, each weighted by its size. A flag needs evidence of the outcome's own: a probability of 0.9, from 5 or more events or a reported ratio."
        + (
            screen.Outcomes.Any(outcome => outcome.HiddenTrials.Count > 0)
                ? " A term is hidden in a trial that lists only more frequent ones."
                : ""
        );

    private static Block[] Asked(IEnumerable<ScreenedOutcome> outcomes) =>
        [
            .. AskedSections.Of("Outcome", [.. outcomes.Select(outcome => (outcome.Name, outcome.Fit.Fitted))]),
            .. SubgroupSections.Of([.. outcomes.Where(outcome => outcome.Flagged).Select(outcome => (outcome.Name, outcome.Fit))]),
        ];

    private static Grid<ScreenedOutcome> Brief(List<ScreenedOutcome> outcomes) =>
        Grid.Of(outcomes)
            .Left("Outcome", outcome => outcome.Name)
            .Right("P(harm)", Words.Harm)
            .Right("Hazard ratio", Ratio)
            .Right("Events", Events)
            .Incidences(outcome => outcome)
            .Right("Diff.", outcome => Share(outcome.Incidence?.Difference))
            .Left("", Note);

    private static Block[] Undecided(Screen screen, int most = int.MaxValue) =>
        screen.Outcomes.Where(outcome => outcome.DependsOnTiming).ToList() is [_, ..] undecided
            ?
            [
                new Heading(
                    "Undecided, as the timing of their events would decide"
                        + (undecided.Count > most ? Say($": the first {most} of {undecided.Count:N0}. {Mention.Report} gives all") : "")
                ),
                Grid.Of(undecided.Take(most))
                    .Left("Outcome", outcome => outcome.Name)
                    .Right("P(harm)", Words.Harm)
                    .Each(["At once", "Constant", "Late"], outcome =>
                        [.. outcome.Harm!.ByTiming.Select(each => Words.Probability(1 - each.NoHarm))]
                    )
                    .Right("Hazard ratio", Ratio)
                    .Right("Events", Events)
                    .Incidences(outcome => outcome),
                new Paragraph(
                    "Each of these would be flagged if its events were known to come at once, at a constant hazard or late, and is not while that is unknown. The three columns give P(harm) under each."
                )
                {
                    Advice = "Its median time to onset, in a column onset, decides.",
                },
            ]
            : [];

    // The counts stand beside it.
    private static string Ratio(ScreenedOutcome outcome) =>
        Words.IsOneSided(outcome.Fit) ? Words.Bound(outcome.Fit) : $"{outcome.Fit.HazardRatio}";

    private static string Events(ScreenedOutcome outcome) => Words.EventsByArm(outcome.Fit.Data);

    private static Grid<T> Incidences<T>(this Grid<T> grid, Func<T, ScreenedOutcome> outcome) =>
        grid.Right("Treated %", row => Share(outcome(row).Incidence?.Treatment))
            .Right("Control %", row => Share(outcome(row).Incidence?.Control));

    private static Grid Whole(Screen screen) =>
        Grid.Of(screen.Outcomes.Index())
            .Right("Rank", row => Words.Known(row.Index + 1))
            .Left("Outcome", row => row.Item.Name)
            .Left("Class", row => row.Item.Class)
            .Right("P(harm)", row => Words.Harm(row.Item))
            .Right("Shrunken ratio", row => row.Item.ShrunkenHazardRatio is { } shrunken ? Estimate.Format(shrunken.Median) : "–")
            .Right("Hazard ratio", row => Ratio(row.Item))
            .Right("Upper end", row => row.Item.Fit.HazardRatio.Show(row.Item.Fit.HazardRatio.Upper))
            .Right("Trials", row => Words.Known(row.Item.Fit.Data.Trials.Count))
            .Right("Treated, n/N", row => Words.Events(row.Item.Fit.Data.Trials.Select(trial => trial.Treatment)))
            .Right("Control, n/N", row => Words.Events(row.Item.Fit.Data.Trials.Select(trial => trial.Control)))
            .Incidences(row => row.Item)
            .Right("Difference, % (CI)", row => Shares(row.Item.AdjustedRiskDifference))
            .Right("Difference per 100 patient-years (CI)", row => row.Item.RateDifference is { } rates ? Shares(rates) : null, "–")
            .Left("Note", row =>
                string.Join("; ", new[] { row.Item.Flagged ? "FLAGGED" : "", Note(row.Item) }.Where(note => note != ""))
            ) with
        {
            IsSearchable = true,
        };

    private static Block[] Classes(Screen screen)
    {
        if (screen.Outcomes.All(outcome => outcome.Class is null))
        {
            return [];
        }

        var byKind = screen.Outcomes.ToLookup(outcome => outcome.IsWholeClass);
        var wholes = byKind[true].ToLookup(outcome => outcome.Name, StringComparer.OrdinalIgnoreCase);
        static ScreenedOutcome? Likeliest(IEnumerable<ScreenedOutcome> terms) =>
            terms.FirstOrDefault(outcome => outcome is { TooSparse: false, ProbabilityOfHarm: > 0.5 });
        var table = Grid.Of(byKind[false].GroupBy(outcome => outcome.Class ?? "No class", StringComparer.OrdinalIgnoreCase))
            .Left("Class", terms => terms.Key)
            .Right("Its hazard ratio", terms => wholes[terms.Key].FirstOrDefault()?.Fit.HazardRatio.ToString(), "–")
            .Right("Outcomes", terms => Words.Known(terms.Count()))
            .Right("With five events or more", terms => Words.Known(terms.Count(outcome => outcome.Fit.Data.Events >= 5)))
            .Right("Flagged", terms => Words.Known(terms.Count(outcome => outcome.Flagged)))
            .Left("Likeliest harm", terms => Likeliest(terms)?.Name ?? "none is likely")
            .Right("Its P(harm)", terms => Likeliest(terms) is { } likeliest ? Words.Harm(likeliest) : "–");
        return [new Heading("By class"), table with { Caption = "The outcomes of each class" }];
    }
}
