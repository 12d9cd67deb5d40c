using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of the model of any fit: its assumptions, its parameters and what it borrowed.</summary>
internal static class ModelSections
{
    public static Facts Assumptions(Fitted fit) =>
        new([
            (
                "Effect",
                (fit.Heterogeneity is null, fit.Plan.Treatments.Length > 2 || fit.Plan is { IsNetwork: true, Curved: [] }) switch
                {
                    (true, false) => "one hazard ratio common to all trials",
                    (true, true) => "one hazard ratio for each comparison, common to all trials",
                    (false, false) => "random effects: the trials' log hazard ratios are normal",
                    (false, true) => "random effects, with one heterogeneity for all comparisons",
                }
            ),
            .. fit.Plan.Curved is []
                ? []
                : new[]
                {
                    (
                        "Doses",
                        fit.Model.Emax is null
                            ? "the log hazard ratio is in proportion to the dose"
                            : "the log hazard ratio follows an Emax curve, from 0 at dose 0 towards a ceiling"
                    ),
                },
            .. EmpiricalPriors.Subject(fit.Priors) is { } subject
                ? [("Heterogeneity", $"the prior of Turner et al. (2015) for {subject}. It is for odds ratios, and suits rare events")]
                : Array.Empty<(string, string)>(),
            (
                "Baseline",
                fit.Plan.Forms.All(form => !form.HasBaseline())
                    ? $"none: every trial enters by {Words.List([.. fit.Plan.Forms.Distinct().Select(form => form == Evidence.Ratio ? "its reported ratio" : "its patients' own times")]).Replace(" and ", " or ", StringComparison.Ordinal)}, so all anchors are the same model"
                : fit.Model.IsWithin ? "within trials: each trial has its own, so only randomised comparisons inform the effect"
                : fit.Settings.Borrow == BorrowingKind.Stratified ? "stratified: each trial's control hazard has its own prior"
                : $"{fit.Settings.Anchor.Keyword()} anchor: {Exchangeable(fit.Settings.Anchor)} is exchangeable across trials"
            ),
            (
                "Event times",
                Apart(fit, "no assumption", EventTimes(fit.Settings, [.. fit.Plan.Forms.Where(form => form != Evidence.Patients)]))
            ),
            ("Drop-out", Apart(fit, "independent of the event, at any times", Dropout(fit.Model))),
            (
                "Borrowing",
                fit.Settings.Borrow == BorrowingKind.None ? "none"
                : fit.Borrowing is null ? "none of any kind: normal priors with sd log 10 around the log crude rates"
                : $"{fit.Settings.Borrow!.Keyword()}, with weight {Words.Number(fit.Settings.MapWeight)} on the MAP prior"
            ),
        ]);

    private static string Apart(Fitted fit, string ofOwn, string ofOthers) =>
        !fit.Plan.Forms.Contains(Evidence.Patients) ? ofOthers
        : fit.Plan.Forms.All(form => form == Evidence.Patients) ? $"{ofOwn}: each patient has a time of their own"
        : $"{ofOwn} where patients have their own times; elsewhere {ofOthers}";

    private static string EventTimes(AnalysisSettings settings, IReadOnlyList<Evidence> forms) =>
        settings.EventTimes.Shape switch
        {
            _ when forms.All(form => form == Evidence.Ratio) => "as each trial analysed them",
            _ when settings.EventTimes.IsUnknown => "unknown: equal weights on events that come at once, at a constant hazard, and late",
            _ when settings.EventTimes.IsImmediate => "immediate: every event comes before anybody leaves",
            _ when settings.EventTimes.IsObserved => forms.Any(form => form.IsCounted())
                ? $"observed: the hazard of those patients, in {Words.Count(settings.EventTimes.Steps.Length, "piece")}, taken as known"
                : "a constant hazard for person-time",
            _ when settings.EventTimes.Steps is not [] => $"{settings.EventTimes}: the hazard {Words.Steps(settings.EventTimes)}",
            1 when settings.Frailty > 0 =>
                $"each patient's hazard is constant, times a gamma frailty of variance {Words.Number(settings.Frailty)}; the hazard ratio is that of two equally frail patients",
            1 => "exponential: the hazard is constant over follow-up",
            null => "Weibull, with one estimated shape for all trials",
            var shape => $"Weibull, with the shape fixed at {Words.Number(shape.Value)}",
        };

    private static string Dropout(ModelSpec model) =>
        model.Timing.IsImmediate && model.AllArms.Any(arm => arm is CountedArm) ? "plays no part, and nor does the follow-up"
        : model.AllArms.All(arm => arm is TimedArm or PatientArm)
            ? "exponential, independent of the event, at the rate that gives each arm's time on study"
        : model.AllArms.All(arm => arm is not CountedArm)
            ? $"allowed for by the trials themselves, in their {(model.AllArms.Any(arm => arm is TimedArm) ? "times on study, " : "")}exposure or their ratios"
        : model.Dropout.Length == 0
            ? "taken as zero" + (model.AllArms.All(arm => arm is CountedArm) ? "" : " in the trials that enter by their counts")
        : (model.Frailty > 0 ? "with the same frailty as the event" : "exponential, independent of the event")
            + $", at its own rate in each arm{(model.IsWithin && model.AllArms.Any(arm => arm.Leavers is null) ? " of the trials that report z throughout" : "")}";

    public static string Exchangeable(Anchor anchor) =>
        anchor == Anchor.Symmetric ? "the mean of the two arms' log hazards" : $"the {anchor.Keyword()} arm's log hazard";

    /// <summary>The priors as one line, for where the parameters are not listed.</summary>
    public static (string, Phrase) Priors(Fitted fit) =>
        ("Priors", string.Join("; ", fit.Priors.Select(pair => $"{pair.Key} ~ {Words.Prior(pair.Value)}")));

    /// <summary>Those of a network go by their names in the draws.</summary>
    public static List<KeyValuePair<string, Summary>> AllParameters(Fitted fit) =>
        fit.IsNetwork
            ? [.. fit.Parameters]
            :
            [
                new(PriorNames.Effect, fit.Effects[0].LogHazardRatio!),
                .. fit.Parameters.Where(pair => pair.Key == PriorNames.Heterogeneity),
                .. fit.Coefficients.Select(pair => KeyValuePair.Create($"{PriorNames.Coefficient}[{pair.Key}]", pair.Value)),
                .. fit.Baselines,
            ];

    public static Block[] Parameters(Fitted fit)
    {
        // Where the event is death, its fatal share is no finding.
        var arms = fit.Plan.Intake.Arms;
        bool isDeath = arms.Any(arm => arm.Events > 0) && arms.All(arm => arm.FatalEvents == arm.Events);
        var shown = AllParameters(fit).FindAll(pair => !isDeath || !fit.Model.FatalNames.Contains(pair.Key));
        string perTime = PerTime(fit.TimeUnit, fit.Settings),
            effect = fit.IsNetwork
                ? $"The effect prior is on each log hazard ratio to {fit.Control}{(fit.Plan.Curved is [] ? "" : " at the usual dose")}"
                : "The effect is the log hazard ratio";
        string? Also(string name, Func<string, string> sentence) =>
            fit.Priors.TryGetValue(name, out var prior) ? sentence(Words.Prior(prior)) : null;
        string key = Words.Sentences(
            $"Medians and {Words.Percent(fit.Settings.Level)} intervals.",
            effect
                + (fit.Parameters.Keys.Any(PriorNames.IsMean) ? $"; a mean and an sd are of the log hazard {perTime} across trials." : "."),
            Also(PriorNames.Ed50, _ => "That of ed50 is on the ED50 over the usual dose."),
            Also(PriorNames.Event, prior =>
                $"Each trial's log event hazard {perTime} has the prior {prior}"
                + $"{Also(PriorNames.Dropout, other => $", and each arm's log drop-out hazard {other}")}."
            ),
            fit.DataCentredPriors switch
            {
                [] => null,
                [var only] => $"The prior of {only} is centred on the crude rate in these data.",
                var several => $"The priors of {Words.List(several)} are centred on the crude rate in these data.",
            },
            Also(PriorNames.Subgroup, prior => $"Each subgroup's offset has the prior {prior}."),
            Also(PriorNames.Inconsistency, prior => $"In a split, the direct less the indirect log ratio has the prior {prior}.")
        );
        return [Parameters(shown, name => PriorOf(name, fit)), new Paragraph(key)];
    }

    private static string PriorOf(string parameter, Fitted fit)
    {
        string name =
            fit.Model.EffectNames.Contains(parameter) ? PriorNames.Effect
            : Array.IndexOf(fit.Model.FatalNames, parameter) is >= 0 and var treatment ? PriorNames.Fatal(treatment)
            : Array.Find(fit.Model.Moderators, column => column.Name == parameter)?.Level is not null ? PriorNames.Subgroup
            : parameter.Split('[')[0];
        if (fit.Priors.TryGetValue(name, out var prior))
        {
            return Words.Prior(prior) + (name == PriorNames.Coefficient ? " per sd" : "");
        }

        bool isBorrowed = fit.Borrowing?.Weights.Any(weight => name.StartsWith(weight.Name, StringComparison.Ordinal)) == true;
        return isBorrowed ? "robust MAP" : "shared by both sides";
    }

    /// <summary>Under a Weibull shape a hazard changes with time, and the model speaks of its mean over the first unit.</summary>
    public static string PerTime(TimeUnit? unit, AnalysisSettings settings) =>
        settings.EventTimes.IsImmediate ? "summed over all time"
        : settings.EventTimes.Steps is not [] ? $"{PerTime(unit, new())} (for events, the mean over the median follow-up)"
        : settings.EventTimes.Shape == 1
            ? unit is null ? "per unit of follow-up"
                : "per year"
        : unit is null ? "per unit of follow-up (for events, over the first unit)"
        : "per year (for events, over the first year)";

    public static Grid Parameters(IEnumerable<KeyValuePair<string, Summary>> parameters, Func<string, string> prior)
    {
        // An exact fit has no diagnostics of chains.
        static string? Known(double value, int decimals) => double.IsNaN(value) ? null : Words.Fixed(value, decimals);
        return Grid.Of(parameters)
            .Left("Parameter", pair => pair.Key)
            .Left("Prior", pair => prior(pair.Key))
            .Right("Posterior", pair => Words.Interval(pair.Value))
            .Right("R-hat", pair => Known(pair.Value.RHat, 3), "–")
            .Right("Bulk ESS", pair => Known(pair.Value.EssBulk, 0), "–")
            .Right("Tail ESS", pair => Known(pair.Value.EssTail, 0), "–");
    }

    public static IEnumerable<Block> Borrowing(Fitted fit)
    {
        if (fit.Borrowing is not { } borrowing)
        {
            yield break;
        }

        yield return new Heading("Borrowing");
        yield return new Paragraph(
            $"{Worth(borrowing.Prior)} A posterior weight says only whether the MAP prior predicted the current trials better than a very wide prior did. A low one shows a conflict; a high one does not rule out a difference large enough to bias the hazard ratio."
                + (
                    fit.Priors.TryGetValue(PriorNames.HistoryBias, out var bias)
                        ? $" The current log event hazard may differ from the historical one by a bias with the prior {Words.Prior(bias)}; the worth above is before that allowance."
                        : ""
                )
                + (fit.Settings.Borrow == BorrowingKind.Stratified ? " A hazard's weight is the mean over the trials." : "")
                + (
                    borrowing.History is { } history
                        ? $" The history was fitted under {string.Join(", ", history.Priors.Select(pair => $"{pair.Key} ~ {Words.Prior(pair.Value)}"))}."
                        : ""
                )
        );
        yield return Grid.Of(borrowing.Weights)
            .Left("MAP prior of", weight => weight.Name)
            .Right("Prior weight", weight => Words.Fixed(weight.PriorWeight, 2))
            .Right("Posterior weight", weight => Words.Fixed(weight.PosteriorWeight, 2));
    }

    public static string Worth(MapPrior prior) =>
        $"The MAP prior comes from {Words.Count(prior.HistoricalArms, "historical control arm")}. Its event prior is worth about "
        + $"{Words.Number(double.Parse(prior.PatientYears.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))} {(prior.EventTimes.IsImmediate ? "patients" : prior.TimeUnit is null ? "patients followed for one unit of time" : "patient-years")} to a new trial.";
}
