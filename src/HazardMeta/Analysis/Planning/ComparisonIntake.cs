using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>Admits the trials of one comparison, and decides its anchor and its borrowing.</summary>
internal static class ComparisonIntake
{
    /// <exception cref="InputException">The settings are wrong, or do not suit the data.</exception>
    public static Intake Of(TrialSet data, AnalysisSettings settings)
    {
        InputException.ThrowIfAny(settings.FindProblems());
        data = data.Select(settings.Include, settings.Exclude);
        if (data.Trials.Count == 0)
        {
            throw new InputException(
                $"There is no trial with both a control and a treatment arm to analyse. Check {Mention.Include} and {Mention.Exclude}; for historical arms alone, use {Mention.Map}."
            );
        }

        FormedTrial[] trials =
        [
            .. data.Trials.Select(trial =>
                TrialForms.Of(trial.Name, [(0, trial.Control), (1, trial.Treatment)], settings, data.TimeUnit) with
                {
                    Characteristics = trial.Characteristics,
                }
            ),
        ];
        if (
            Enumerable
                .Range(0, 2)
                .Any(side => Array.TrueForAll(trials, trial => trial.Arms[side].Arm is { TellsOfEvents: false, Ratio: null }))
        )
        {
            throw new InputException(
                "y (patients with the event) is unknown in every control arm or in every treatment arm, so there is nothing to compare. Fill in the events, with 0 where there were none."
            );
        }

        (data, trials) =
            settings.StatedAnchor == Anchor.Within || settings.EventTimes.IsImmediate ? (data, trials) : WithoutUntimedBounds(data, trials);

        settings = ObservedTimes.Decide(settings, trials, data.TimeUnit);

        // A gap in the user's own table is theirs to fill. A registry has many, and only the within-trial model needs no times.
        bool needsTimes = !settings.EventTimes.IsImmediate,
            lacksTimes =
                needsTimes
                && data.Origin.IsRegistry
                && settings.StatedAnchor is null
                && TrialForms.FindUntimed(trials, data.Origin, "").Any();
        var decided = Decide(
            lacksTimes ? settings with { Anchor = Anchor.Within } : settings,
            data,
            hasBaselines: Array.Exists(trials, trial => trial.Form.HasBaseline())
        );
        BorrowingRules.Check(data, trials, decided);
        if (decided.Anchor == Anchor.Within)
        {
            (data, trials) = SetAside(data, trials, noteHistory: settings.Borrow is null);
        }
        else if (needsTimes)
        {
            InputException.ThrowIfAny([
                .. TrialForms.FindUntimed(trials, data.Origin, $"use {Mention.Anchor.Is(Anchor.Within)}, which needs no follow-up"),
            ]);
        }

        Notice[] byDefault = lacksTimes
            ?
            [
                new(
                    "within-by-default",
                    "This is the within-trial model, because the paper's compares hazards across trials and needs every follow-up.",
                    $"To use that one, fill them in: {Mention.Import} writes the table."
                ),
            ]
            : [];
        return new(decided, ["control", "treatment"], trials, data.TimeUnit, [.. data.Warnings, .. byDefault]) { Comparison = data };
    }

    // Where all trials give only ratios or patients' times there is no baseline to anchor, and every anchor is the within-trial model.
    private static AnalysisSettings Decide(AnalysisSettings settings, TrialSet data, bool hasBaselines)
    {
        var stated = hasBaselines ? settings.StatedAnchor : Anchor.Within;
        bool hasHistory = settings.MapPrior is not null || (data.HistoricalArms.Count > 0 && stated != Anchor.Within);
        var borrow = settings.Borrow ?? (hasHistory ? BorrowingKind.NonStratified : BorrowingKind.None);
        bool regresses = settings.Covariates.Count + settings.Subgroups.Count > 0;
        return settings with
        {
            Borrow = borrow,
            Anchor = stated ?? (regresses && borrow == BorrowingKind.None ? Anchor.Within : Anchor.Control),
        };
    }

    // A registry record that only bounds an outcome does not decide the model by its lack of a follow-up.
    private static (TrialSet Data, FormedTrial[] Trials) WithoutUntimedBounds(TrialSet data, FormedTrial[] formed)
    {
        bool IsAside(int i) => data.Origin.IsRegistry && data.Trials[i].IsBounded && TrialForms.IsUntimed(formed[i]);
        var trials = data.Trials.Index().ToLookup(trial => IsAside(trial.Index), trial => trial.Item);
        return !trials[true].Any()
            ? (data, formed)
            : (
                data.With(
                    trials[false],
                    [
                        .. data.Warnings,
                        Notice.OfSelection(
                            "trials-set-aside",
                            $"Set aside, because they only bound this outcome and their follow-up is unknown: {Spelling.List(trials[true].Select(trial => trial.Name))}."
                        ) with
                        {
                            Trials = [.. trials[true].Select(trial => trial.Name)],
                        },
                    ]
                ),
                [.. formed.Where((_, i) => !IsAside(i))]
            );
    }

    // What the within-trial model cannot use.
    private static (TrialSet Data, FormedTrial[] Trials) SetAside(TrialSet data, FormedTrial[] formed, bool noteHistory)
    {
        formed = Array.ConvertAll(formed, trial => trial with { Arms = WithinTrials.Usable(trial.Arms) });
        var trials = data.Trials.Index().ToLookup(trial => formed[trial.Index].Arms.Length == 2, trial => trial.Item);
        if (!trials[true].Any())
        {
            throw new InputException(
                $"No trial reports y (patients with the event) in both its arms, so there is no comparison within a trial. Fill in the events, or use {Mention.Anchor.Is("control")}, which also compares across trials."
            );
        }

        List<Notice> warnings = [.. data.Warnings];
        if (trials[false].Any())
        {
            var names = trials[false]
                .Select(trial =>
                    $"{trial.Name} ({(trial.Control.Events is null ? trial.Treatment.Events is null ? "both arms" : "control" : "treatment")})"
                );
            warnings.Add(
                Notice.OfSelection(
                    "trials-set-aside",
                    $"Set aside, because the within-trial model needs the number of events in both arms and it is unknown in: {Spelling.List(names)}."
                ) with
                {
                    Trials = [.. names],
                }
            );
        }

        if (noteHistory && data.HistoricalArms.Count > 0)
        {
            warnings.Add(
                new(
                    "history-set-aside",
                    "The historical arms are set aside, because the within-trial model does not borrow.",
                    $"To borrow from them, use {Mention.Anchor.Is("control")} with trials that give counts or exposure."
                )
            );
        }

        return (data.With(trials[true], warnings), Array.FindAll(formed, trial => trial.Arms.Length == 2));
    }
}
