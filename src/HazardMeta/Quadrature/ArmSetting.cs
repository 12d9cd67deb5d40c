using System.Collections.Concurrent;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Quadrature;

/// <summary>All on which an <see cref="ArmCurve"/> depends.</summary>
/// <param name="Arm">The arm's figures.</param>
/// <param name="Timing">When events happen.</param>
/// <param name="Dropout">The normal prior of its log drop-out hazard; null where that hazard is known, or 0.</param>
/// <param name="Fatal">The prior of its own fatal share; null where its likelihood needs none.</param>
/// <param name="Deepest">How far below its peak the curve is followed.</param>
internal sealed record ArmSetting(ModelArm Arm, Timing Timing, Prior? Dropout, FatalPrior? Fatal, double Deepest);

/// <summary>Gives the arms of a within-trial model their settings.</summary>
internal sealed class ArmSettings(ModelSpec spec)
{
    private readonly FatalPrior?[] fatal = FatalPrior.Of(spec);

    // By slot: the events of the arm's whole trial.
    private readonly Dictionary<int, double> events = spec
        .Arms.Trials.SelectMany(trial => trial.Select(placed => (placed.Slot, trial.Sum(each => (double)(each.Arm.Events ?? 0)))))
        .ToDictionary();

    public ArmSetting Of(Form form)
    {
        // An arm is pulled off its peak by its trial's other events or by the baseline's prior, and no further than those outweigh it.
        var (arm, treatment, slot) = form.Arms[0];
        double pull = events[slot] + ((IndependentPrior)spec.Event).Prior.GuidePrecision,
            deepest = Math.Pow(8, Math.Ceiling(Math.Log(40 + 20 * pull, 8)));
        var dropout = arm.Leavers is null ? null : ((IndependentPrior)spec.Dropout[0]).Prior;
        bool needsShare = form.UsesFatalShare && arm is { FatalEvents: null, Events: > 0 };
        return new(arm, spec.Timing, dropout, needsShare ? fatal[treatment] : null, deepest);
    }
}

/// <summary>The prior of the fatal share of an arm without m: Beta(A + Fatal, B + Survived).</summary>
/// <param name="A">The first shape of the treatment's own prior.</param>
/// <param name="B">The second.</param>
/// <param name="Fatal">The fatal events in the treatment's arms that report them.</param>
/// <param name="Survived">The other events in those arms.</param>
internal sealed record FatalPrior(double A, double B, double Fatal, double Survived)
{
    public (double A, double B) Shapes => (A + Fatal, B + Survived);

    /// <summary>By treatment; null for one that has no fatal share.</summary>
    public static FatalPrior?[] Of(ModelSpec spec) =>
        [
            .. spec.Fatal.Select(
                (prior, treatment) =>
                {
                    var reporting = Array.FindAll(spec.Arms.Under(treatment), arm => arm is { FatalEvents: not null, Events: not null });
                    double fatal = reporting.Sum(arm => (double)arm.FatalEvents!);
                    return prior?.Components is [var beta]
                        ? new FatalPrior(beta.A, beta.B, fatal, reporting.Sum(arm => (double)arm.Events!) - fatal)
                        : null;
                }
            ),
        ];
}

/// <summary>The curves of the arms of one job. The fits of a grid, and the outcomes of a screen, have many of the same. Thread-safe.</summary>
/// <param name="keepsOnlyRepeated">
/// Whether a curve is kept only once it is asked for a second time. Where most are used once, as in a screen whose outcomes differ in
/// their drop-outs, keeping them all makes the garbage collector take a fifth of the time.
/// </param>
internal sealed class ArmCurves(bool keepsOnlyRepeated = false)
{
    // A curve takes about 5 kB.
    private const int Most = 8000;
    private readonly ConcurrentDictionary<ArmSetting, ArmCurve> known = [];

    // The hash codes of the settings that were last seen. A clash or a race changes only what is kept.
    private readonly int[] seen = new int[keepsOnlyRepeated ? 1 << 16 : 0];
    private int count;

    public ArmCurve Of(Form form, ArmSetting setting)
    {
        if (known.TryGetValue(setting, out var curve))
        {
            return curve;
        }

        if (keepsOnlyRepeated && setting.GetHashCode() is var hash && Interlocked.Exchange(ref seen[(ushort)hash], hash) != hash)
        {
            return new(form, setting);
        }

        if (Interlocked.Increment(ref count) % Most == 0)
        {
            known.Clear();
        }

        return known[setting] = new(form, setting);
    }
}
