using System.Collections.Concurrent;
using HazardMeta.Numerics;

namespace HazardMeta.Analysis;

/// <summary>
/// The short within-trial fits beside the analyses of one set of trials. They do not depend on the anchor or on borrowing, and those of
/// early and late events not on a frailty either, so a grid's rows and a page's refits often share one. Thread-safe.
/// </summary>
internal sealed class WithinFits
{
    private const int Most = 64;
    private static readonly AnalysisSettings Defaults = new();
    private readonly ConcurrentDictionary<(AnalysisSettings, string), WithinTrialEstimate[]> known = [];
    private readonly ConcurrentQueue<(AnalysisPlan Plan, int Times)> provisional = [];

    /// <summary>Starts a new list of the fits that a provisional answer asks for.</summary>
    public void ForgetProvisional() => provisional.Clear();

    /// <summary>Makes those in full, ahead of the answer that will ask for them. Fits so short gain more from a thread each than from sharing all.</summary>
    public void CompleteProvisional(Effort effort, CancellationToken cancellation)
    {
        var asked = provisional.ToArray();
        ForgetProvisional();
        var each = effort with { Threads = Math.Max(1, effort.Threads / Math.Max(1, asked.Length)) };
        Work.For(asked.Length, effort.Threads, i => Of(asked[i].Plan, each, cancellation, asked[i].Times), cancellation);
    }

    /// <summary>The estimates of <see cref="WithinComparison.Sample"/>.</summary>
    public WithinTrialEstimate[] Of(AnalysisPlan plan, Effort effort, CancellationToken cancellation, int times = 2)
    {
        if (known.Count > Most)
        {
            known.Clear();
        }

        // A record compares its lists by identity, so they go into the text. One that is left in can only miss a match.
        var own = plan.Settings;
        IEnumerable<string>[] lists = [own.Priors.Select(prior => $"{prior.Key}={prior.Value}"), plan.Intake.Trials.Select(trial => trial.Name), own.Covariates, own.Subgroups, own.At];
        var estimates = known.GetOrAdd(
            (
                own with
                {
                    Priors = Defaults.Priors,
                    Include = Defaults.Include,
                    Exclude = Defaults.Exclude,
                    Covariates = Defaults.Covariates,
                    Subgroups = Defaults.Subgroups,
                    At = Defaults.At,
                    Margins = Defaults.Margins,
                    MapWeight = Defaults.MapWeight,
                },
                Invariant($"{effort.FocusEss} {effort.SharesWarmUp} {effort.IsProvisional} {times}\n{string.Join('\n', lists.Select(list => string.Join('\t', list)))}")
            ),
            _ => WithinComparison.Sample(plan, effort, cancellation, times).Estimates
        );
        if (effort.IsProvisional)
        {
            provisional.Enqueue((plan, times));
        }

        return estimates;
    }
}
