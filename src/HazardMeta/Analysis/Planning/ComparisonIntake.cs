using HazardMeta.Data;
using HazardMeta.Model;

namespace HazardMeta.Analysis;

/// <summary>Admits the trials of one comparison, and decides its anchor and its borrowing.</summary>
internal static class ComparisonIntake
{
    /// <exception cref="InputException">The settings are wrong, or do not suit the data.</exception>
    public static Intake Of(TrialSet data, AnalysisSettings settings)
    {
        InputException.ThrowIfAny(settings.FindProblems());
        data = data.Select(settings.Include, settings.Exclude);

        // Subgroups of patients have no part in the model.
        settings = settings.Subgroups is []
            ? settings
            : settings with
            {
                Subgroups = [.. settings.Subgroups.Where(column => data.Origin.Divide(column) is null)],
            };
        if (data.Trials.Count == 0)
        {
            throw new InputException(
                $"There is no trial with both a control and a treatment arm to analyse. Check {Mention.Include} and {Mention.Exclude}; for historical arms alone, use {Mention.Map}."
            );
        }

        var trials = Form(data, settings);
        if (
            Enumerable
                .Range(0, 2)
                .Any(side => Array.TrueForAll(trials, trial => trial.Arms[side].Arm is { TellsOfEvents: false } and not ContrastArm))
        )
        {
            throw new InputException(
                "y (patients with the event) is unknown in every control arm or in every treatment arm, so there is nothing to compare. Fill in the events, with 0 where there were none."
            );
        }

        if (settings.Anchor != Anchor.Within && !settings.EventTimes.IsImmediate)
        {
            (data, trials) = WithoutUntimedBounds(data, trials);
        }

        settings = ObservedTimes.Decide(settings, trials, data.TimeUnit);
        trials = settings.EventTimes.IsObserved ? Form(data, settings) : trials;
        var decided = Decide(settings, data, hasBaselines: Array.Exists(trials, trial => trial.Form.HasBaseline()));
        BorrowingRules.Check(data, trials, decided);
        if (decided.Anchor == Anchor.Within)
        {
            (data, trials) = SetAside(data, trials, noteHistory: settings.Borrow is null);
        }
        else if (!settings.EventTimes.IsImmediate)
        {
            InputException.ThrowIfAny([
                .. TrialForms.FindUntimed(trials, data.Origin, Say($"use {Mention.Anchor.Is(Anchor.Within)}, which needs no follow-up")),
            ]);
        }

        return new(decided.ForTrials(trials.Length), ["control", "treatment"], trials, data.TimeUnit, data.Warnings) { Comparison = data };
    }

    private static FormedTrial[] Form(TrialSet data, AnalysisSettings settings) =>
        [
            .. data.Trials.Select(trial =>
                TrialForms.Of(trial.Name, [(0, trial.Control), (1, trial.Treatment)], settings, data.TimeUnit) with
                {
                    Characteristics = trial.Characteristics,
                }
            ),
        ];

    // Where all trials give only ratios or patients' times there is no baseline to anchor, and every anchor is the within-trial model.
    private static AnalysisSettings Decide(AnalysisSettings settings, TrialSet data, bool hasBaselines)
    {
        var anchor = hasBaselines ? settings.Anchor : Anchor.Within;
        bool hasHistory = settings.MapPrior is not null || (data.HistoricalArms.Count > 0 && anchor != Anchor.Within);
        return settings with
        {
            Borrow = settings.Borrow ?? (hasHistory ? BorrowingKind.NonStratified : BorrowingKind.None),
            Anchor = anchor,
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
                Notice.OfSelection(
                    "history-set-aside",
                    "The historical arms have no part in this answer, which rests on comparisons within trials.",
                    $"To borrow from them, use {Mention.Anchor.Is("control")} with trials that give counts or exposure."
                )
            );
        }

        return (data.With(trials[true], warnings), Array.FindAll(formed, trial => trial.Arms.Length == 2));
    }
}
