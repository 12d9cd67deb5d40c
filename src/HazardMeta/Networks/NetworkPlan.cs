using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Planning;
using HazardMeta.Results;

namespace HazardMeta.Networks;

/// <summary>The data and the settings of one network, checked against each other, and the model that follows from them.</summary>
internal sealed class NetworkPlan
{
    /// <exception cref="InputException">The settings are wrong or do not suit the data, or the network is in parts.</exception>
    public NetworkPlan(TrialNetwork data, AnalysisSettings settings, NetworkOptions options)
    {
        InputException.ThrowIfAny([.. settings.FindProblems(), .. Refusals(settings)]);
        Settings = settings with { Anchor = Anchor.Within, Borrow = BorrowingKind.None };
        Data = Usable(data, settings);
        string reference = Reference(data, options.Reference);
        Treatments = [reference, .. Data.Treatments.Where(name => name != reference)];

        var trials = Array.ConvertAll([.. Data.Trials], trial => Form(trial, Treatments, settings, Data.TimeUnit));
        Links = new Links(Treatments.Length, trials.Select(trial => trial.Arms.Select(arm => arm.Treatment)));
        Notice[] similar = [.. SimilarLabels.Find(Treatments, Links)];
        RequireOnePart(similar);
        TrialForms.Check(trials, Settings);
        (trials, var untimed) = WithinTrials.Timed(trials);
        Forms = Array.ConvertAll(trials, trial => trial.Form);

        var arms = new ArmTable(trials.Select(trial => InOrder(trial.Arms)), sorted: true);
        Horizons.Check(Settings, arms, Data.TimeUnit);
        Effort.CheckSize(Settings, Columns);
        Priors = new PriorChoice(Settings, Data.TimeUnit);
        Spec = WithinTrials.Complete(
            Priors.Effects(arms, []) with
            {
                EffectNames = [.. Treatments.Skip(1).Select(name => $"treatment[{name}]")],
                FatalNames = [.. Treatments.Select(name => $"fatal[{name}]")],
                RecordsTrials = false,
            },
            Priors
        );
        Warnings = [.. similar, .. Data.Warnings, .. untimed, .. TrialForms.Warnings(Spec), .. Priors.Warnings];
    }

    /// <summary>The trials that are analysed, without the arms that the model cannot use.</summary>
    public TrialNetwork Data { get; }

    public AnalysisSettings Settings { get; }

    /// <summary>The reference, then the others in alphabetical order.</summary>
    public string[] Treatments { get; }

    public Links Links { get; }

    /// <summary>The form in which each trial enters.</summary>
    public Evidence[] Forms { get; }

    public ModelSpec Spec { get; }

    public PriorChoice Priors { get; }

    /// <summary>What had to be assumed.</summary>
    public Notice[] Warnings { get; }

    /// <summary>About how many values a draw stores: an effect and a fatal share for each treatment.</summary>
    public int Columns => 2 * Treatments.Length;

    /// <summary>The index of the treatment that an option names.</summary>
    /// <exception cref="InputException">There is none of that name.</exception>
    public int IndexOf(string name, string option) =>
        Spelling.Find(name, Treatments) is { } found
            ? Array.IndexOf(Treatments, found)
            : throw new InputException($"{option}: the network has no treatment '{name}'.{Spelling.Suggest(name, Treatments)}");

    private static IEnumerable<string> Refusals(AnalysisSettings settings)
    {
        if (settings.Borrow is not (null or BorrowingKind.None) || settings.MapPrior is not null)
        {
            yield return $"A network cannot borrow from historical controls: it compares arms only within their own trial. Drop {Mention.Borrow} and {Mention.MapPrior}, or borrow for one comparison with {Mention.Fit}.";
        }

        if (settings.Covariates.Count + settings.Subgroups.Count > 0)
        {
            yield return $"A network takes no covariates or subgroups. Drop {Mention.Covariates} and {Mention.Subgroups}; {Mention.Include} analyses a subset of the trials, and {Mention.Fit} takes covariates for one comparison.";
        }

        if (settings.StatedAnchor is { } anchor and not Anchor.Within)
        {
            yield return $"{Mention.Anchor.Is(anchor)} does not apply to a network, whose trials share no arm. Drop it, or give {Mention.Anchor.Is("within")}.";
        }
    }

    private static FormedTrial Form(NetworkTrial trial, string[] treatments, AnalysisSettings settings, TimeUnit? unit)
    {
        // The reported ratios are separated in one order, whatever the order of the rows.
        var formed = TrialForms.Of(
            trial.Name,
            [.. trial.Arms.Select(arm => (Index: Array.IndexOf(treatments, arm.Treatment), arm.Arm)).OrderBy(arm => arm.Index)],
            settings.Prefer,
            unit
        );
        return formed with { Arms = WithinTrials.Usable(formed.Arms) };
    }

    // Each further arm is set against those before it, which is well determined if they have most of the events.
    private static (int Treatment, Arm Arm)[] InOrder((int Treatment, Arm Arm)[] arms) =>
        arms.Length == 2 ? arms : [.. arms.OrderByDescending(arm => arm.Arm.Events)];

    private static TrialNetwork Usable(TrialNetwork data, AnalysisSettings settings)
    {
        var subset = new Subset([.. data.Trials.Select(trial => trial.Name)], data.Origin, settings.Include, settings.Exclude);
        string[] treatments = [.. data.Treatments];
        List<NetworkTrial> kept = [];
        List<string> trialsAside = [],
            armsAside = [];
        foreach (var trial in subset.Keep(data.Trials, trial => trial.Name))
        {
            var usable = Form(trial, treatments, settings, null).Arms.Select(arm => treatments[arm.Treatment]).ToHashSet();
            if (usable.Count < 2)
            {
                trialsAside.Add(trial.Name);
                continue;
            }

            // Without its comparator a ratio means nothing; but then the trial enters in another form.
            var arms = trial.Arms.ToLookup(arm => usable.Contains(arm.Treatment));
            armsAside.AddRange(arms[false].Select(arm => $"{arm.Treatment} in {trial.Name}"));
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
            names.Count == 0 ? [] : [new(code, $"Set aside, because {reason}: {Spelling.List(names)}.")];
        return data.With(
            kept,
            [
                .. Aside("trials-set-aside", "fewer than two of their arms report y", trialsAside),
                .. Aside("arms-set-aside", "they lack the figures by which their trial enters", armsAside),
            ]
        );
    }

    private string Reference(TrialNetwork all, string? wanted)
    {
        if (wanted is null)
        {
            return Data.Treatments.FirstOrDefault(name => name == all.Control) ?? Data.Treatments.MaxBy(name => Data.Under(name).Length)!;
        }

        return Spelling.Find(wanted, Data.Treatments)
            ?? throw new InputException(
                Spelling.Find(wanted, all.Treatments) is null
                    ? $"{Mention.Reference} '{wanted}': no arm has this name.{Spelling.Suggest(wanted, Data.Treatments)}"
                    : $"{Mention.Reference} '{wanted}': none of its arms is left to analyse. Choose one of {Spelling.List(Data.Treatments)}."
            );
    }

    private void RequireOnePart(Notice[] similar)
    {
        if (Links.Parts is not [_, _, ..] parts)
        {
            return;
        }

        string Describe(int[] part, int index)
        {
            var names = part.Select(treatment => Treatments[treatment]).ToList();
            var trials = Data.Trials.Where(trial => names.Contains(trial.Arms[0].Treatment)).Select(trial => trial.Name).ToList();
            return Invariant(
                $"Part {index + 1} has {Spelling.List(names)}, in {(index == 0 && trials.Count > 3 ? Invariant($"{trials.Count} trials") : Spelling.List(trials))}."
            );
        }

        throw new InputException([
            Invariant(
                $"The network is not connected: it falls into {parts.Length} separate parts that no trial links, so they cannot be compared. {string.Join(' ', parts.Take(10).Select(Describe))} "
            )
                + $"Check the spelling of the treatments, add a trial that links the parts, or keep one part with {Mention.Exclude} or {Mention.Include}.",
            .. similar.Select(notice => notice.Message),
        ]);
    }
}
