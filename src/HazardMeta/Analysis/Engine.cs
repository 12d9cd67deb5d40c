using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Quadrature;

namespace HazardMeta.Analysis;

/// <summary>
/// Takes planned analyses to their posteriors: exactly where the model allows that, and else by chains.
/// One instance serves one job, whose fits then share their arms' curves and the fit of any other deaths. Thread-safe.
/// </summary>
internal sealed class Engine
{
    private const int TimingStream = -10;

    /// <param name="curves">Where its arms' curves are kept.</param>
    public Engine(ArmCurves? curves = null) => (Curves, Deaths) = (curves ?? new(), new(this));

    public ArmCurves Curves { get; }

    public CompetingFits Deaths { get; }

    /// <param name="plan">The analysis.</param>
    /// <param name="spec">Its model.</param>
    /// <param name="effort">How long to sample, if that is needed.</param>
    /// <param name="progress">Receives the share of the draws that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Posterior Solve(AnalysisPlan plan, ModelSpec spec, Effort effort, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (ExactPosterior.Suits(spec))
        {
            return ExactPosterior.Of(plan.IsMixture ? Timings(plan, spec) : [spec], effort, Curves, cancellation);
        }

        if (!plan.IsMixture || !new TimingShifts(plan).MatterForAny)
        {
            return new SampledPosterior(spec, effort.Sample(spec, progress, cancellation, Curves), effort);
        }

        // Each timing gets a third of the draws.
        var specs = Timings(plan, spec);
        var third = effort with { Draws = Math.Max(10, 2 * (int)Math.Ceiling(effort.Draws / 6.0)), FocusEss = effort.FocusEss / 3 };
        Samples Part(int i) =>
            (third with { Seed = RandomStream.Derive(effort.Seed, TimingStream, i), KeepsArms = effort.KeepsArms && i == 1 }).Sample(
                specs[i],
                progress,
                cancellation,
                Curves,
                effort.TrialEvery(spec.Trials)
            );
        return new SampledPosterior(spec, Samples.Pool([Part(0), Part(1), Part(2)], effort.Draws, effort.Seed), effort);
    }

    /// <summary>The posterior of a within-trial plan that stands beside another fit. Any chains run only as long as its interval needs.</summary>
    public Posterior SolveBeside(AnalysisPlan plan, Effort main, CancellationToken cancellation)
    {
        var brief = Effort.OneOfMany(plan.Settings, 0).Beside(main);
        if (main.FocusEss == 0)
        {
            brief = brief with { Draws = Math.Min(3 * brief.Draws, brief.MostDraws), WarmUp = 200 };
        }

        return Solve(plan, plan.Within.Spec with { RecordsTrials = false }, brief, null, cancellation);
    }

    // A variant of the plan's model under each of the three timings.
    private static ModelSpec[] Timings(AnalysisPlan plan, ModelSpec constant)
    {
        ModelSpec Like(AnalysisPlan other) => other.Within.Spec with { Split = constant.Split, RecordsTrials = constant.RecordsTrials };
        return [Like(plan.Immediate), constant, Like(plan.Late)];
    }
}
