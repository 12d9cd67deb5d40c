using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>Admits the trials of a network, and chooses its reference.</summary>
internal static class NetworkIntake
{
    /// <exception cref="InputException">The settings are wrong or do not suit the data, or the network is in parts.</exception>
    public static Intake Of(TrialNetwork data, AnalysisSettings settings, string? wantedReference)
    {
        InputException.ThrowIfAny([.. settings.FindProblems(), .. Refusals(settings, data.IsOneDrug)]);
        settings = settings with { Anchor = Anchor.Within, Borrow = BorrowingKind.None };
        var usable = Usable(data, settings);
        string reference = Reference(data, usable, wantedReference);
        string[] treatments = [reference, .. usable.Treatments.Where(name => name != reference)];
        FormedTrial[] Formed() => [.. usable.Trials.Select(trial => Form(trial, treatments, settings, usable.TimeUnit))];
        var trials = Formed();
        settings = ObservedTimes.Decide(settings, trials, usable.TimeUnit);
        trials = settings.EventTimes.IsObserved ? Formed() : trials;
        var intake = new Intake(settings.ForTrials(trials.Length), treatments, trials, usable.TimeUnit, []) { Network = usable };
        Notice[] similar = [.. SimilarLabels.Find(treatments, intake.Links)];
        RequireOnePart(intake, similar);
        return DoseRules.Apply(intake with { Warnings = [.. similar, .. usable.Warnings] });
    }

    private static IEnumerable<Phrase> Refusals(AnalysisSettings settings, bool isOneDrug)
    {
        if (settings.Borrow is not (null or BorrowingKind.None) || settings.MapPrior is not null)
        {
            yield return Say(
                $"{(isOneDrug ? "A curve of doses" : "A network")} cannot borrow from historical controls: it compares arms only within their own trial. Remove {Mention.Borrow} and {Mention.MapPrior}, or borrow {(isOneDrug ? Say($"without {Mention.Dose}") : Say($"for one comparison with {Mention.Fit}"))}."
            );
        }

        if (settings.StatedAnchor is { } anchor and not Anchor.Within)
        {
            yield return Say(
                $"{Mention.Anchor.Is(anchor)} does not apply to {(isOneDrug ? "a curve of doses, which is fitted within trials" : "a network, whose trials share no arm")}. Remove it, or give {Mention.Anchor.Is("within")}."
            );
        }
    }

    private static FormedTrial Form(NetworkTrial trial, string[] treatments, AnalysisSettings settings, TimeUnit? unit)
    {
        // The reported ratios are separated in one order, whatever the order of the rows.
        var formed = TrialForms.Of(
            trial.Name,
            [
                .. trial
                    .Arms.Select(arm => (Index: Array.IndexOf(treatments, arm.Treatment), arm.Arm))
                    .OrderBy(arm => (arm.Index, arm.Arm.Dose?.Amount)),
            ],
            settings,
            unit
        );
        return formed with { Arms = WithinTrials.Usable(formed.Arms), Characteristics = trial.Characteristics };
    }

    private static TrialNetwork Usable(TrialNetwork data, AnalysisSettings settings)
    {
        var subset = new Subset([.. data.Trials.Select(trial => trial.Name)], data.Origin, settings.Include, settings.Exclude);
        string[] treatments = [.. data.Treatments];
        List<NetworkTrial> kept = [];
        List<string> trialsAside = [],
            armsAside = [];
        foreach (var trial in subset.Keep(data.Trials, trial => trial.Name))
        {
            var usable = Form(trial, treatments, settings, null).Arms.Select(arm => (treatments[arm.Treatment], arm.Arm.Dose)).ToHashSet();
            if (usable.Count < 2)
            {
                trialsAside.Add(trial.Name);
                continue;
            }

            // Without its comparator a ratio means nothing; but then the trial enters in another form.
            var arms = trial.Arms.ToLookup(arm => usable.Contains((arm.Treatment, arm.Arm.Dose)));
            armsAside.AddRange(arms[false].Select(arm => $"{arm.Arm.Label(arm.Treatment)} in {trial.Name}"));
            kept.Add(
                arms[false].Any()
                    ? trial with
                    {
                        Arms = [.. arms[true].Select(arm => arm with { Arm = arm.Arm with { Ratio = null } })],
                    }
                    : trial
            );
        }

        if (kept.Count == 0)
        {
            throw new InputException(
                $"No trial is left that reports y (patients with the event) or a hazard ratio for two treatments. Check the counts, {Mention.Include} and {Mention.Exclude}."
            );
        }

        Notice[] Aside(string code, string reason, List<string> names) =>
            names.Count == 0
                ? []
                : [Notice.OfSelection(code, $"Set aside, because {reason}: {Spelling.List(names)}.") with { Trials = [.. names] }];
        return data.With(
            kept,
            [
                .. Aside("trials-set-aside", "fewer than two of their arms report y", trialsAside),
                .. Aside("arms-set-aside", "they lack the figures by which their trial enters", armsAside),
            ]
        );
    }

    private static string Reference(TrialNetwork all, TrialNetwork usable, string? wanted)
    {
        if (wanted is null)
        {
            return usable.Treatments.FirstOrDefault(name => name == all.Control) ?? usable.Treatments.MaxBy(name => usable.TrialsOf(name))!;
        }

        return Spelling.Find(wanted, usable.Treatments)
            ?? throw new InputException(
                Spelling.Find(wanted, all.Treatments) is null
                    ? Say($"{Mention.Reference} '{wanted}': no arm has this name.{Spelling.Suggest(wanted, usable.Treatments)}")
                    : Say(
                        $"{Mention.Reference} '{wanted}': none of its arms is left to analyse. Choose one of {Spelling.List(usable.Treatments)}."
                    )
            );
    }

    private static void RequireOnePart(Intake intake, Notice[] similar)
    {
        if (intake.Links.Parts is not [_, _, ..] parts)
        {
            return;
        }

        string Describe(int[] part, int index)
        {
            var names = part.Select(treatment => intake.Treatments[treatment]).ToList();
            var trials = intake
                .Network!.Trials.Where(trial => names.Contains(trial.Arms[0].Treatment))
                .Select(trial => trial.Name)
                .ToList();
            return Invariant(
                $"Part {index + 1} has {Spelling.List(names)}, in {(index == 0 && trials.Count > 3 ? Invariant($"{trials.Count} trials") : Spelling.List(trials))}."
            );
        }

        throw new InputException([
            Invariant(
                $"The network is not connected: it falls into {parts.Length} separate parts that no trial links, so they cannot be compared. {string.Join(' ', parts.Take(10).Select(Describe))} "
            )
                + Say(
                    $"Check the spelling of the treatments, add a trial that links the parts, or keep one part with {Mention.Exclude} or {Mention.Include}."
                ),
            .. similar.Select(notice => notice.Phrase),
        ]);
    }
}
