using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>A setting that had no part in a run, and why.</summary>
/// <param name="Setting">The setting.</param>
/// <param name="IsDefault">Whether it has its default value, so that nobody need have set it.</param>
/// <param name="Reason">Why it had none.</param>
internal sealed record Unused(Mention Setting, bool IsDefault, Phrase Reason)
{
    public string Code { get; init; } = "setting-unused";

    /// <summary>What of the setting is meant, if not all of it.</summary>
    public string? Part { get; init; }

    public Notice Notice => new(Code, $"{Setting}{(Part is null ? "" : " " + Part)} changed nothing: {Reason}.");
}

/// <summary>Finds the settings that changed nothing. Of many fits, a setting is used if any of them used it.</summary>
internal static class UnusedSettings
{
    private static readonly AnalysisSettings Defaults = new();

    /// <summary>One warning for each that is not at its default.</summary>
    public static IEnumerable<Notice> Warnings(AnalysisSettings given, IReadOnlyList<Fitted> fits) => Warnings(Of(given, fits));

    public static IEnumerable<Notice> Warnings(IEnumerable<Unused> unused) =>
        unused.Where(each => !each.IsDefault).Select(each => each.Notice);

    public static IEnumerable<Unused> Of(AnalysisSettings given, IReadOnlyList<Fitted> fits)
    {
        bool None(Func<Fitted, bool> used) => !fits.Any(used);
        var priors = fits.SelectMany(fit => fit.Priors.Keys.Concat(fit.HistoryPriors).Concat(fit.WithinTrial?.Priors.Keys ?? []));
        foreach (var unused in Priors(given, priors, "this model has no such parameter, or borrowing replaces its prior"))
        {
            yield return unused;
        }

        if (None(fit => fit.UsesPriorSet))
        {
            yield return PriorSet(
                given,
                None(fit => !fit.Model.IsWithin)
                    ? Say(
                        $"the within-trial model's baselines have priors of their own, which are {Mention.Priors.Is("event=...")} and {Mention.Priors.Is("dropout=...")}"
                    )
                    : "every baseline's prior is borrowed, or set by name"
            );
        }

        if (None(fit => fit.Plan.Forms.Any(form => form.HasBaseline())))
        {
            yield return new(
                Mention.Anchor,
                given.StatedAnchor is null or Anchor.Within,
                $"every trial enters by {(None(fit => fit.Plan.Forms.Contains(Evidence.Patients)) ? "its reported ratio" : "its patients' own times or a reported ratio")}, and so has no baseline"
            );
        }

        if (None(fit => fit.Plan.Forms.Any(form => form != Evidence.Patients)))
        {
            yield return new(
                Mention.EventTimes,
                given.StatedEventTimes is null || given.EventTimes.IsUnknown || given.EventTimes.IsConstant,
                "patients' own times need no assumption of when events happen"
            );
            yield return new(
                Mention.Frailty,
                given.Frailty == 0,
                "the partial likelihood of patients' own times takes leaving as independent of the event"
            );
        }

        if (None(fit => fit.Settings.Borrow != BorrowingKind.None && fit.Settings.MapWeight == given.MapWeight))
        {
            yield return new(
                Mention.MapWeight,
                given.MapWeight == Defaults.MapWeight,
                None(fit => fit.Settings.Borrow != BorrowingKind.None)
                    ? "nothing is borrowed from historical controls"
                    : "the analyses that borrow have other weights"
            );
        }

        if (None(fit => fit.Borrowing is not null))
        {
            yield return new(Mention.MapPrior, given.MapPrior is null, "these settings borrow nothing") { Code = "map-prior-unused" };
        }

        if (None(fit => fit.Plan.Curved is not []))
        {
            yield return new(
                Mention.DoseCurve,
                given.DoseCurve == Defaults.DoseCurve,
                Say($"no treatment has several doses. Give them with {Mention.Dose}")
            );
        }

        if (None(fit => fit.Plan.IsNetwork))
        {
            yield return new(Mention.At, given.At is [], "it serves a network, or a curve of doses");
            yield return new(
                Mention.Dose,
                None(fit => fit.Model.AllArms.Any(arm => arm.Dose is not null)),
                "two arms a trial have no curve. Fit the trials as a network"
            );
        }

        if (None(fit => !fit.Convergence.IsExact || fit.Paper is not null))
        {
            const string Exact = "the answer is computed exactly, and only any draws that you take from it depend on this";
            yield return new(Mention.Chains, given.Chains == Defaults.Chains, Exact);
            yield return new(Mention.Draws, given.Draws is null, Exact);
            yield return new(Mention.Seed, given.Seed == Defaults.Seed, Exact);
        }

        if (given.Subgroups.Count > 0 && None(fit => fit.DividesPatients || fit.Settings.Subgroups.Count == given.Subgroups.Count))
        {
            yield return new(Mention.Subgroups, false, "subgroups of patients are compared only in a fit, a screen or a summary of safety");
        }

        if (None(fit => fit.UsesPreference))
        {
            yield return Preference(given);
        }

        if (None(fit => fit.Effects[0].HasRisks))
        {
            Phrase reason = Say($"without a control risk there are no absolute effects. Give one with {Mention.BaselineRisk}");
            yield return new(Mention.Horizon, given.Horizon is null, reason);
            yield return new(Mention.Risk, given.Risk is null, reason);
        }
    }

    /// <summary>Those of a fit of historical arms alone.</summary>
    public static IEnumerable<Unused> Of(MapResult map)
    {
        var given = map.Settings;
        const string Later = "it has no part in a MAP prior, which describes the historical arms alone. Give it to the fit that borrows";
        return
        [
            .. Priors(given, map.Priors.Keys, Later),
            .. map.UsesPriorSet ? [] : new[] { PriorSet(given, "every baseline's prior is set by name") },
            .. Array.Exists(map.Arms, arm => arm.IsByPreference) ? [] : new[] { Preference(given) },
            .. given.Draws < MapResult.FewestDraws / given.Chains
                ?
                [
                    new(
                        Mention.Draws,
                        false,
                        Invariant($"the mixtures need {MapResult.FewestDraws:N0} draws in all, so that many were taken")
                    ),
                ]
                : Array.Empty<Unused>(),
            new(Mention.Model, given.Model == Defaults.Model, Later),
            new(Mention.Anchor, given.StatedAnchor is null or Anchor.Control, Later),
            new(Mention.Borrow, given.Borrow is null, "a MAP prior serves both kinds of borrowing. Give it to the fit that borrows"),
            new(Mention.MapWeight, given.MapWeight == Defaults.MapWeight, Later),
            new(Mention.MapPrior, given.MapPrior is null, "a new prior is derived from the historical arms"),
            new(Mention.Covariates, given.Covariates is [], Later),
            new(Mention.Subgroups, given.Subgroups is [], Later),
            new(Mention.BaselineRisk, given.BaselineRisk is null, Later),
            new(Mention.Risk, given.Risk is null, Later),
            new(Mention.Margins, given.Margins is [], Later),
            .. map.HasRisk
                ? Array.Empty<Unused>()
                :
                [
                    new(
                        Mention.Horizon,
                        false,
                        Say(
                            $"the data do not say how long their follow-up is, so no risk over that time follows. Give it, with {Mention.TimeUnit}"
                        )
                    ),
                ],
        ];
    }

    /// <summary>Those that only say what to report of risks, for a job that reports none of it.</summary>
    public static Unused[] OfRisks(AnalysisSettings given, string reason) =>
        [
            new(Mention.BaselineRisk, given.BaselineRisk is null, reason),
            new(Mention.Horizon, given.Horizon is null, reason),
            new(Mention.Risk, given.Risk is null, reason),
        ];

    private static Unused[] Priors(AnalysisSettings given, IEnumerable<string> used, string reason) =>
        given.Priors.Keys.Except(used).Order().ToList() is [_, ..] names
            ? [new(Mention.Priors, false, reason) { Code = "prior-unused", Part = $"for {string.Join(", ", names)}" }]
            : [];

    private static Unused PriorSet(AnalysisSettings given, Phrase reason) =>
        new(Mention.BaselinePriors, given.BaselinePriors == Defaults.BaselinePriors, reason) { Code = "prior-unused" };

    private static Unused Preference(AnalysisSettings given) =>
        new(Mention.Prefer, given.Prefer == Defaults.Prefer, "every trial enters in the form that it would have had anyway");
}
