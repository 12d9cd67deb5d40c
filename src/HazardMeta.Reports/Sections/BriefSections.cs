using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>The few lines that a terminal shows unless the details are asked for.</summary>
internal static class BriefSections
{
    private const int MostNamed = 12;

    public static Paragraph More => new("") { Advice = "--details shows the tables, the priors and the checks." };

    /// <summary>The risk, the other answers, and what the ratio rests on.</summary>
    public static Facts Of(FitResult fit, TrialTable? source)
    {
        var timings = TimingWords.Answers(fit.Timing, fit.Fitted);
        return Facts.Known([
            ("Risk per 1,000", Risk(fit)),
            .. timings.Select(answer => (answer.Name, $"{Words.Ratio(answer.Estimate)}{(fit.Model.IsWithin ? "" : ", within trials")}")),
            ("Within trials only", fit.WithinTrial is { } within ? Words.Ratio(within) : null),
            (
                "The paper's model",
                fit.PaperModel is { } paper
                    ? Say(
                        $"{Words.Ratio(paper)}, which {(paper.HistoricalArms > 0 ? "borrows from history" : "assumes more")} ({Mention.Anchor.Is(Anchor.Control)})"
                    )
                    : null
            ),
            ("In a new trial", fit.Heterogeneity is null ? null : $"{fit.PredictedHazardRatio}"),
            (
                "Data",
                $"{DataSections.Totals(fit.Data.Trials.Count, [.. fit.Data.Arms])}: {Spelling.List(fit.Data.Trials.Select(trial => trial.Name), MostNamed)}"
            ),
            ("Read as", Reading(source, asNetwork: false)),
            ("Model", Model(fit.Fitted)),
        ]);
    }

    public static Block[] Of(NetworkResult network, TrialTable? source)
    {
        var first = network.Treatments[1].Absolute;
        var table = NetworkSections
            .Treatments(network)
            .Right("Risk per 1,000", each => Words.PerThousand(each.Absolute?.TreatmentRisk), Words.PerThousand(first?.ControlRisk) ?? "");
        return
        [
            .. network.Data.IsOneDrug ? Array.Empty<Block>() : [table],
            Facts.Known([
                ("Marked", network.Treatments.Any(each => each.RestsOnPrior) && !network.Data.IsOneDrug ? NetworkWords.PriorNote : null),
                ("Risks", first is null || network.Data.IsOneDrug ? null : RiskSections.Scope(first)),
                ("Read as", Reading(source, asNetwork: true)),
                ("Model", Model(network.Fitted)),
            ]),
        ];
    }

    /// <summary>What the reader decided: the columns whose header is not their role, and its notes. Null if that is nothing.</summary>
    public static Phrase? Reading(TrialTable? source, bool asNetwork)
    {
        string[] guessed =
        [
            .. (source?.OfEachFile ?? [])
                .Where(part => part is { Records: null, Patients: not { HasDates: true } })
                .SelectMany(part => part.Columns)
                .Where(column => !column.Key.Equals(column.Value, StringComparison.OrdinalIgnoreCase))
                .Select(column => $"{column.Key} = '{column.Value}'")
                .Distinct(),
        ];
        Phrase?[] parts =
        [
            source?.Outcomes is [{ Name: [_, ..] name }] ? $"The outcome is '{name}'." : null,
            guessed is [] ? null : string.Join(", ", guessed) + ".",
            .. source?.Remarks.Except(asNetwork ? source.SideNotes : []) ?? [],
        ];
        return Phrase.Join(" ", parts.OfType<Phrase>()) is { IsEmpty: false } text ? text : null;
    }

    private static Phrase Risk(FitResult fit) =>
        fit.Absolute is { } absolute
            ? $"{Words.PerThousand(absolute.TreatmentRisk)} against {Words.PerThousand(absolute.ControlRisk)} {RiskSections.Scope(absolute)}"
            : RiskSections.NoRisk(fit.Fitted).Whole;

    private static string Model(Fitted fit)
    {
        var settings = fit.Settings;
        string?[] parts =
        [
            fit.Model.IsWithin ? "within trials" : $"the paper's, with the {settings.Anchor.Keyword()} anchor",
            fit.Borrowing is { } borrowing ? $"borrowing from {Words.Count(borrowing.Prior.HistoricalArms, "historical arm")}" : null,
            fit.Heterogeneity is null ? "a common effect" : "random effects",
            fit.Plan.Forms.All(form => form is Evidence.Patients or Evidence.Ratio) ? null
            : settings.EventTimes.IsObserved ? "the timing as observed in the patients' own times"
            : $"timing {settings.EventTimes}",
            settings.Frailty > 0 ? $"frailty {Words.Number(settings.Frailty)}" : null,
            .. settings
                .Priors.Keys.Where(fit.Priors.ContainsKey)
                .Order(StringComparer.Ordinal)
                .Select(name => $"{name} prior {Words.Prior(fit.Priors[name])}"),
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
