using HazardMeta.Analysis;
using HazardMeta.Borrowing;
using HazardMeta.Numerics;

namespace HazardMeta.Simulation;

/// <summary>What one analysis made of one replicate, on the log scale.</summary>
/// <param name="Mean">The posterior mean of the effect: the estimate.</param>
/// <param name="Lower">The lower end of its interval.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Ess">Its bulk effective sample size; 0 for an exact fit, which has no draws.</param>
/// <param name="Converged">Whether the fit, and any historical fit before it, passed the checks in the end.</param>
/// <param name="Retried">Whether it had to start again, with a more careful sampler.</param>
public sealed record ReplicateFit(double Mean, double Lower, double Upper, double Ess, bool Converged, bool Retried);

/// <summary>One finished replicate.</summary>
/// <param name="Scenario">Its scenario's number, from 1.</param>
/// <param name="Number">Its number within the scenario, from 1.</param>
/// <param name="Fits">One for each of the study's analyses, in their order.</param>
public sealed record Replicate(int Scenario, int Number, IReadOnlyList<ReplicateFit> Fits)
{
    internal static Replicate Run(Study study, int scenario, int number, CancellationToken cancellation)
    {
        var data = study.Generate(scenario, number);
        var (histories, engine) = (new Dictionary<string, MapResult>(), new Engine());
        return new(
            scenario,
            number,
            [
                .. study.Analyses.Select(analysis =>
                {
                    var plan = new AnalysisPlan(
                        data,
                        analysis.Settings with
                        {
                            Seed = RandomStream.Derive(study.Seed, scenario, number, 1),
                        }
                    );
                    MapResult? history = null;
                    if (plan.NeedsHistory && !histories.TryGetValue(plan.HistoryKey, out history))
                    {
                        history = histories[plan.HistoryKey] = HistoryFitter.Derive(
                            plan.Data,
                            plan.Settings,
                            oneOfMany: true,
                            null,
                            cancellation
                        );
                    }

                    var spec = plan.Build(history?.Prior).Spec with { RecordsTrials = false };
                    var posterior = engine.Solve(plan, spec, Effort.OneOfMany(plan.Settings, data.Trials.Count), null, cancellation);
                    var effect = posterior.Effect(1).Summary;
                    return new ReplicateFit(
                        effect.Mean,
                        effect.Lower,
                        effect.Upper,
                        posterior.Convergence.IsExact ? 0 : effect.EssBulk,
                        posterior.Convergence.Converged && history?.Convergence.Converged != false,
                        posterior is SampledPosterior { Samples.WasRetried: true }
                    );
                }),
            ]
        );
    }
}
