using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Sections;

/// <summary>The summary-of-findings table of a review. Its certainty is the author's judgement, and is left empty.</summary>
internal static class FindingsTable
{
    public static Block[] Of(FitResult fit, TrialTable? source) =>
        Table(
            "Outcome",
            fit.Settings,
            [Row(source?.Outcomes is [{ Name: [_, ..] name }] ? name : "The event", fit)],
            fit.Convergence.Converged,
            Timings([fit.Effect], named: false)
        );

    /// <summary>The flagged outcomes; nothing if there are none.</summary>
    public static Block[] Of(Screen screen) =>
        screen.Outcomes.Where(outcome => outcome.Flagged).ToList() is [var first, ..] flagged
            ? Table(
                "Flagged outcome",
                first.Fit.Settings,
                flagged.ConvertAll(outcome => Row(outcome.Name, outcome.Fit)),
                flagged.TrueForAll(outcome => outcome.Fit.Convergence.Converged)
            )
            : [];

    public static Block[] Of(NetworkResult network) =>
        Table(
            $"Treatment, against {network.Reference}",
            network.Settings,
            [
                .. network
                    .Treatments.Where(treatment => treatment.LogHazardRatio is not null)
                    .Select(treatment =>
                        Row(
                            treatment.UsualDose is { } dose ? $"{treatment.Name} {dose}" : treatment.Name,
                            network.Data.Under(treatment.Name),
                            Words.Events(network.Data.Under(treatment.Name)),
                            network.Data.TrialsOf(treatment.Name),
                            treatment.LogHazardRatio!.Exp(),
                            treatment.Absolute
                        )
                    ),
            ],
            network.Convergence.Converged,
            $" Patients, events and trials are those that had the treatment{(network.Data.HasDoses ? ", at any dose" : "")}.{NetworkWords.Where(network)}"
                + Timings(network.Treatments, named: true),
            isNetwork: true
        );

    private static string Timings(IEnumerable<TreatmentResult> effects, bool named) =>
        string.Concat(
            effects
                .Where(each => each.Timing?.DependsOnTiming == true)
                .Select(each =>
                    $" The figures{(named ? " for " + each.Name : "")} hold for a constant hazard: within trials the ratio is {each.Timing!.Immediate!.HazardRatio} if events come at once, and {each.Timing.Late!.HazardRatio} if they come late."
                )
        );

    private static string[] Row(string name, FitResult fit) =>
        Row(name, [.. fit.Data.Arms], Words.EventsByArm(fit.Data), fit.Data.Trials.Count, fit.HazardRatio, fit.Absolute);

    private static string[] Row(string name, Arm[] arms, string events, int trials, Estimate ratio, AbsoluteEffect? absolute) =>
        [
            absolute is null ? name : $"{name}, {RiskSections.Scope(absolute)}",
            $"{Words.Patients(arms)} ({Words.Known(trials)})",
            events,
            ratio.ToString(),
            .. absolute is null
                ? ["–", "–", "–"]
                : new[]
                {
                    Words.PerThousand(absolute.ControlRisk),
                    Words.PerThousand(absolute.TreatmentRisk),
                    Words.PerThousand(absolute.RiskDifference),
                },
            "",
        ];

    private static Block[] Table(
        string subject,
        AnalysisSettings settings,
        List<string[]> rows,
        bool converged,
        string note = "",
        bool isNetwork = false
    ) =>
        [
            new ForAuthor(
                new Heading("Summary of findings"),
                new Grid(
                    [
                        subject,
                        "Patients (trials)",
                        isNetwork ? "Events/n" : "Events, treated / control",
                        "Hazard ratio",
                        "Control risk per 1,000",
                        "Treatment risk per 1,000",
                        "Difference per 1,000",
                        "Certainty (GRADE)",
                    ],
                    "lrrrrrrl",
                    rows
                ),
                new Paragraph(
                    $"{(converged ? "" : "NOT CONVERGED: do not report these figures. ")}Medians with {Words.Percent(settings.Level)} credible intervals. The control risk is {RiskSections.Source(settings)}, and taken as known.{note} The certainty of the evidence is for the author to judge, with any warnings below in view."
                ),
                new Heading("Results")
            ),
        ];
}
