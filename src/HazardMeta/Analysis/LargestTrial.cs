using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Analysis;

/// <summary>Finds a trial that has most of the evidence, and that the pooled ratio does not describe.</summary>
internal static class LargestTrial
{
    public const string Differs = "largest-trial-differs";
    private const int Stream = -8;

    /// <summary>Null unless one trial holds over half of the events and its own interval excludes the pooled ratio. A regression expects trials to differ.</summary>
    public static (string Name, double Share, Estimate Ratio)? Find(Fitted fit)
    {
        // A reported ratio counts as the events that two equal arms need for its precision.
        static double Events(PlacedArm[] trial) =>
            trial[0].Arm is RatioArm
                ? 4 * PlacedArm.Contrast(trial)!.Precision
                : trial.Sum(placed => (double)(placed.Arm.KnownEvents ?? 0));
        var trials = fit.Model.Arms.AsGiven;
        var (index, largest) = trials.Index().MaxBy(trial => Events(trial.Item));
        double share = Events(largest) / trials.Sum(Events);
        return
            trials.Length > 1
            && share > 0.5
            && fit.Model.Moderators is []
            && fit.Convergence.Converged
            && new OwnRatios(fit).Of(index) is { } own
            && own.Excludes(fit.Effects[0].HazardRatio!.Median)
            ? (fit.Plan.Intake.Trials[index].Name, share, own)
            : null;
    }

    public static IEnumerable<Notice> Warnings(Fitted fit, MapResult? history, Effort effort, Engine engine, CancellationToken cancellation)
    {
        if (Find(fit) is not var (name, share, own))
        {
            return [];
        }

        string common = "";
        if (fit.Heterogeneity is not null)
        {
            var plan = new AnalysisPlan(
                fit.Plan.Intake.Under(
                    fit.Settings with
                    {
                        Model = EffectModel.Common,
                        Draws = null,
                        Seed = RandomStream.Derive(fit.Settings.Seed, Stream),
                    }
                )
            );
            var posterior = engine.Solve(
                plan,
                plan.Build(history?.Prior).Spec,
                Effort.OneOfMany(plan.Settings, 0).Beside(effort),
                null,
                cancellation
            );
            common =
                $" Random effects weight trials more equally than their size would: a common effect is {posterior.Effect(1).Summary.Exp()}{(posterior.Convergence.Converged ? "" : ", not converged")}.";
        }

        return
        [
            new(
                Differs,
                Invariant(
                    $"'{name}' holds {100 * share:F0}% of the {(fit.Plan.Forms.Contains(Evidence.Ratio) ? "information" : "events")}, and alone gives {own}, which excludes the pooled {Estimate.Format(fit.Effects[0].HazardRatio!.Median)}.{common}"
                ),
                "Look for why the other trials differ from it, such as selective publication, and report it beside the pooled ratio."
            )
            {
                Trials = [name],
                Figures = [("share", share)],
            },
        ];
    }
}
