using System.Runtime.Intrinsics;
using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;

namespace HazardMeta.Quadrature;

/// <summary>
/// One arm's log-likelihood for its log cumulative event hazard x = log a, with its own drop-out hazard μ and fatal share q integrated out:
/// A(x) = log ∫ L(arm | x, μ, q) p(μ) p(q). Immutable.
/// </summary>
internal sealed class ArmCurve
{
    private readonly ArmSetting setting;

    // By x: the mean and the standard deviation of log b, the mean log prior of q, and the mean of log b's log prior.
    private readonly Trail trail = new();

    public ArmCurve(Form form, ArmSetting setting)
    {
        var (arm, timing) = (setting.Arm, setting.Timing);
        this.setting = setting;

        // The curve peaks, or falls away, about where the arm expects its own count or its bound.
        double count = (arm.Events ?? arm.EventsAtMost ?? 0) + 0.5,
            others = Math.Max(arm.Patients + 1 - count, 0.5);
        if (arm is not ExposedArm)
        {
            var cells = new CellModel(timing).For(Simd.All(arm.FollowUp));
            Centre = SeenRisk.Solve(cells, Simd.All(count / (count + others)), Simd.All(arm.OwnDropout(timing)), timing.Shape).LogA[0];
            Width = 1 / Math.Sqrt(Math.Min(count, others + 0.5));
        }
        else
        {
            (Centre, Width) = (Math.Log(count), 1 / Math.Sqrt(count));
        }

        var nuisance = new ArmNuisance(form, setting, Centre, Width);
        Log = Tabulation.Of(
            x =>
            {
                double value = nuisance.Integrate(x, trail.IsEmpty ? null : Near(x));
                trail.Note(x, Vector256.Create(nuisance.Mean, nuisance.Sd, nuisance.FatalScore, nuisance.DropoutScore));
                return value;
            },
            Centre,
            Width,
            setting.Deepest
        );
    }

    /// <summary>A(x), up to a constant.</summary>
    public LogCurve Log { get; }

    /// <summary>About where it peaks or falls away.</summary>
    public double Centre { get; }

    /// <summary>About the standard error of x, were the drop-out known.</summary>
    public double Width { get; }

    /// <summary>The posterior means of the log priors of μ and of q, where x has this mean and standard deviation.</summary>
    public (double Dropout, double Fatal) Scores(double mean, double sd)
    {
        var noted = trail.Average(mean, sd);
        return (noted[3], noted[2]);
    }

    /// <summary>The same as <see cref="Trail.Lines"/>, one for each piece of the curve, whose knots are where they were noted.</summary>
    public Vector256<double>[] ScoreLines() => trail.Lines(3, 2);

    /// <summary>A function that draws log b and q given x, for one thread. Where the arm has no q of its own it gives none.</summary>
    public Func<double, RandomStream, (double LogDropout, double? Fatal)> Drawer(Form form)
    {
        var nuisance = new ArmNuisance(form, setting, Centre, Width);
        return (x, random) => nuisance.Draw(x, Near(x), random);
    }

    private (double Mean, double Sd) Near(double x)
    {
        var noted = trail[x];
        return (noted[0], noted[1]);
    }
}
