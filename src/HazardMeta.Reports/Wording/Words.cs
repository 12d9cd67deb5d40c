using System.Diagnostics.CodeAnalysis;
using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Wording;

/// <summary>How numbers and small facts are written, the same in text, figures and pages, and in every locale.</summary>
internal static class Words
{
    public static string Number(double value) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e9 ? "F0" : "G4", CultureInfo.InvariantCulture);

    public static string Fixed(double value, int decimals) =>
        (Math.Round(value, decimals) + 0.0).ToString("F" + decimals, CultureInfo.InvariantCulture);

    public static string Percent(double share) => Invariant($"{100 * share:0.##}%");

    /// <summary>Never 0 or 1, which a finite number of draws cannot show.</summary>
    public static string Probability(double value) =>
        value > 0.999 ? ">0.999"
        : value < 0.001 ? "<0.001"
        : Fixed(value, 3);

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The note in a fit's row of a table.</summary>
    public static string Unconverged(bool converged) => converged ? "" : "not converged";

    /// <summary>A heterogeneity's median in a table.</summary>
    public static string Spread(Summary? heterogeneity) => heterogeneity is null ? "–" : Fixed(heterogeneity.Median, 2);

    public static string Known(int? count) => count?.ToString(CultureInfo.InvariantCulture) ?? "NA";

    public static string Interval(Summary summary) => new Estimate(summary.Median, summary.Lower, summary.Upper).ToString();

    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    /// <summary>Events over patients, in the arms that report their events, or else in those that bound them. An n that any of them lacks is NA, and a dash stands for neither.</summary>
    public static string Events(IEnumerable<Arm> arms)
    {
        var known = arms.Where(arm => arm.Events is not null).ToList();
        return known.Count > 0 ? Invariant($"{known.Sum(arm => (long)arm.Events!)}/{Patients(known)}")
            : arms.Where(arm => arm.IsBounded).ToList() is [_, ..] bounded
                ? Invariant($"≤{bounded.Sum(arm => (long)arm.EventsAtMost!)}/{Patients(bounded)}")
            : arms.Any(arm => arm.Patients == 0) ? "–"
            : $"NA/{Patients(arms)}";
    }

    public static string Patients(IEnumerable<Arm> arms) =>
        arms.Any(arm => arm.Patients == 0) ? "NA" : Invariant($"{arms.Sum(arm => (long)arm.Patients)}");

    /// <summary>As in "9 trials with 119 events", without counting as eventless a trial that reports only a ratio.</summary>
    public static string Size(IReadOnlyList<Evidence> forms, long events, Origin origin)
    {
        int ratios = forms.Count(form => form == Evidence.Ratio);
        string trials = SomeTrials(forms.Count, origin) ?? Count(forms.Count, "trial");
        return ratios == 0 ? $"{trials} with {Count(events, "event")}"
            : ratios == forms.Count ? $"{trials} with a reported hazard ratio"
            : Invariant($"{trials}, {ratios} of them by a reported hazard ratio");
    }

    /// <summary>As in "3 of 10 trials", where the reader set some aside; otherwise null.</summary>
    public static string? SomeTrials(int analysed, Origin origin) =>
        origin.SetAside.Count > 0 && origin.Trials > analysed ? Invariant($"{analysed:N0} of {origin.Trials:N0} trials") : null;

    /// <summary>The Mantel-Haenszel odds ratio, and from how many trials if not all have n and y; null if it does not exist.</summary>
    public static string? OddsRatio(FitResult fit) =>
        ClassicalEstimates.MantelHaenszel(fit.Data, fit.Settings.Level) is { } odds ? odds + TabledTrials(fit.Data) : null;

    public static string TabledTrials(TrialSet data) =>
        data.Trials.Count(ClassicalEstimates.HasTable) is var count && count < data.Trials.Count
            ? Invariant($", from {count} of the trials")
            : "";

    /// <summary>Drop-outs, in the arms that report them.</summary>
    public static string Leavers(IEnumerable<Arm> arms) =>
        arms.Any(arm => arm.Leavers is not null) ? Invariant($"{arms.Sum(arm => (long?)arm.Leavers)}") : "NA";

    public static string Over(Duration? horizon) =>
        horizon is null ? "over the trials' follow-up"
        : horizon.Unit is null ? $"over {Time(horizon)} unit{(Time(horizon) == "1" ? "" : "s")} of follow-up"
        : $"over {Time(horizon)}";

    [return: NotNullIfNotNull(nameof(risk))]
    public static string? PerThousand(double? risk) => risk is { } known ? Estimate.PerThousand(known) : null;

    [return: NotNullIfNotNull(nameof(risk))]
    public static string? PerThousand(Estimate? risk) =>
        risk is null ? null : $"{PerThousand(risk.Median)} ({PerThousand(risk.Lower)} to {PerThousand(risk.Upper)})";

    /// <summary>The reciprocal of a risk difference, rounded up. An interval that holds no difference passes through infinity (Altman 1998).</summary>
    public static string NumberNeeded(Estimate difference)
    {
        static string Of(double risk) => Math.Abs(risk) < 1e-9 ? "∞" : Invariant($"{Math.Ceiling(1 / Math.Abs(risk) - 1e-9):N0}");
        return $"{Of(difference.Median)} ("
            + (
                difference.Lower > 0 ? $"{Of(difference.Upper)} to {Of(difference.Lower)})"
                : difference.Upper < 0 ? $"{Of(difference.Lower)} to {Of(difference.Upper)})"
                : difference.Median >= 0 ? $"harm {Of(difference.Upper)} to ∞ to benefit {Of(difference.Lower)})"
                : $"benefit {Of(difference.Lower)} to ∞ to harm {Of(difference.Upper)})"
            );
    }

    /// <summary>The Monte Carlo errors of an interval's two ends, on the scale of the ratio.</summary>
    public static string EndErrors(Summary log) =>
        $"{Estimate.FormatRatio(log.Exp().Lower * log.McseLower)} and {Estimate.FormatRatio(log.Exp().Upper * log.McseUpper)}";

    /// <summary>A prior with its numbers cut to four digits.</summary>
    public static string Prior(Prior prior) =>
        prior.ToString().Split('(', ')') is [var family, var numbers, _]
            ? $"{family}({string.Join(", ", numbers.Split(',').Select(number => Number(double.Parse(number, CultureInfo.InvariantCulture))))})"
            : prior.ToString();

    public static Characteristic Characteristic(Trial trial, string column) =>
        trial.Characteristics[Spelling.Find(column, trial.Characteristics.Keys)!];

    /// <summary>D_CJS of the effect and of the heterogeneity, each under its own prior.</summary>
    public static (double Effect, double? Heterogeneity) OwnSensitivity(Fitted fit) =>
        (
            fit.PriorSensitivity.First(row => row.Name == PriorNames.Effect).Effect,
            fit.PriorSensitivity.FirstOrDefault(row => row.Name == PriorNames.Heterogeneity)?.Heterogeneity
        );

    public static string[] OwnSensitivities(Fitted fit) =>
        [Fixed(OwnSensitivity(fit).Effect, 3), OwnSensitivity(fit).Heterogeneity is { } value ? Fixed(value, 3) : "–"];

    public static string Cut(string name, int longest) => name.Length > longest ? name[..longest] + "…" : name;

    public static string Describe(PredictiveCheck check, int longestName = int.MaxValue) =>
        Invariant(
            $"{Cut(check.Trial, longestName)}, {Cut(check.Treatment ?? (check.Treated ? "treatment" : "control"), longestName)}:  {check.Count} = {check.Observed}, predicted {check.Predicted.Median} ({check.Predicted.Lower} to {check.Predicted.Upper})"
        );

    /// <summary>At which values of the covariates and subgroups the overall and the predicted hazard ratio hold; null without any.</summary>
    public static string? AverageTrial(Fitted fit) =>
        fit.Model.Moderators is []
            ? null
            : List([
                .. fit
                    .Model.Moderators.Where(column => column.Level is null || !(column.At + column.Centre < 0.5))
                    .DistinctBy(column => column.Column)
                    .Select(column =>
                        column.At is { } at ? $"at {column.Column} = {column.Level ?? Number(column.Centre + at)}"
                        : column.Level is null ? $"at {column.Column} = {Number(column.Centre)} (the trials' mean)"
                        : $"averaged over the trials' levels of {column.Column}"
                    ),
            ]);

    public static string Harm(ScreenedOutcome outcome) => outcome.ProbabilityOfHarm is { } probability ? Probability(probability) : "–";

    public static string Version { get; } = typeof(Words).Assembly.GetName().Version!.ToString(3);

    /// <summary>As in "is at the relative level 20 from the start and 3 from 1 month".</summary>
    public static string Steps(EventTimes times) =>
        times.Steps is [(_, > 0), (var end, 0)]
            ? $"is constant until {end}, and 0 after that"
            : $"is at the relative level {List([.. times.Steps.Select((step, i) => $"{Number(step.Level)} from {(i == 0 ? "the start" : Time(step.From))}")])}";

    /// <summary>Whether every event was counted, and on one side. The ratio's median and its far end are then the prior's.</summary>
    public static bool IsOneSided(FitResult fit) =>
        fit is { Borrowing: null, Data: { Events: > 0 } data }
        && (data.TreatmentEvents == 0 || data.TreatmentEvents == data.Events)
        && data.Arms.All(arm => arm is { Events: not null, Ratio: null });

    /// <summary>Its ratio; or, as in "above 2.81 (11 events against 0)", what the data say of it.</summary>
    public static string Ratio(FitResult fit) =>
        IsOneSided(fit)
            ? Invariant($"{Bound(fit)} ({Count(fit.Data.TreatmentEvents, "event")} against {fit.Data.Events - fit.Data.TreatmentEvents})")
            : $"{fit.HazardRatio}";

    /// <summary>The end of the interval that the data of a one-sided fit speak of.</summary>
    public static string Bound(FitResult fit) =>
        fit.Data.TreatmentEvents == 0
            ? $"below {Estimate.FormatRatio(fit.HazardRatio.Upper)}"
            : $"above {Estimate.FormatRatio(fit.HazardRatio.Lower)}";

    public static string Ratio(WithinTrialEstimate within) => $"{within.HazardRatio}{(within.Converged ? "" : ", not converged")}";

    public static string EventsByArm(TrialSet data) =>
        data.Arms.All(arm => arm.Events is null)
            ? "–"
            : Invariant(
                $"{data.Trials.Sum(trial => (long?)trial.Treatment.Events)} / {data.Trials.Sum(trial => (long?)trial.Control.Events)}"
            );

    /// <summary>A time cut to four digits.</summary>
    public static string Time(Duration time) => $"{time with { Length = double.Parse(Number(time.Length), CultureInfo.InvariantCulture) }}";

    public static string Capital(string text) =>
        text is [var first, ..] && !text.Split(' ')[0].Any(char.IsUpper) ? char.ToUpperInvariant(first) + text[1..] : text;

    /// <summary>As in "1.40 (95% credible interval 1.01 to 1.98)".</summary>
    public static string Credible(Estimate ratio, double level) =>
        $"{ratio.Show(ratio.Median)} ({Percent(level)} credible interval {ratio.Show(ratio.Lower)} to {ratio.Show(ratio.Upper)})";

    public static string Sentences(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));
}
