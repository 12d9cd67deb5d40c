using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Quadrature;

namespace HazardMeta.Reshaping;

/// <summary>
/// All forms of a model, with their derivatives by the arms' log cumulative hazards. Those that have a vector kernel go through
/// <see cref="ArmLikelihood"/>, and any other through its own formula in <see cref="Dual"/> numbers. It belongs to one chain.
/// </summary>
internal sealed class Likelihood
{
    private readonly ModelSpec spec;
    private readonly PlacedArm[] inKernels;
    private readonly ArmLikelihood kernels;
    private readonly PatientForm[] partial;
    private readonly Form[] others;

    // Each curve with its arm's slot.
    private readonly (CurveForm Form, int Slot)[] curves;
    private readonly Hazards[] hazards;

    // By slot: log τ, and log R(τ) at the fixed shape.
    private readonly double[] logTimes,
        logElapsed;

    public Likelihood(ModelSpec spec)
    {
        this.spec = spec;
        inKernels = [.. spec.Forms.Where(ArmBlock.Computes).Select(form => form.Arms[0]).OrderBy(placed => placed.Slot)];
        kernels = new(inKernels, spec.Arms.Vectors * Simd.Width, spec.Dropout.Length > 0, spec.Timing, spec.EstimatesShape);
        others = Array.FindAll(spec.Forms, form => !ArmBlock.Computes(form) && form is not (PatientForm or CurveForm));
        curves = [.. spec.Forms.OfType<CurveForm>().Select(form => (form, form.Arms[0].Slot))];
        partial = [.. spec.Forms.OfType<PatientForm>()];
        hazards = new Hazards[spec.Arms.Positions];
        logTimes = spec.Arms.Collect(placed => Math.Log(placed.Arm.FollowUp)).Scalars().ToArray();
        logElapsed = spec.Arms.Collect(placed => placed.Arm.LogTime(spec.Timing)).Scalars().ToArray();
    }

    /// <summary>After <see cref="Evaluate"/>: the derivative by the shape at fixed cumulative hazards.</summary>
    public double ByShape { get; private set; }

    /// <summary>What the kernels leave out, beside the powers of q that a <see cref="FatalShare"/> has.</summary>
    public double LogConstant => inKernels.Sum(placed => ArmLikelihood.LogConstant(placed.Arm));

    /// <summary>A treatment's fatal share, which is conjugate only if no form needs its value. Within trials, only the arms with m tell of it.</summary>
    public FatalShare ShareOf(int treatment, BetaMixture prior, Coordinates coordinates) =>
        new(
            prior,
            [
                .. spec
                    .Forms.Where(form => spec.IsWithin ? !form.UsesFatalShare || !others.Contains(form) : ArmBlock.Computes(form))
                    .SelectMany(form => form.Arms)
                    .Where(placed => placed.Treatment == treatment && (!spec.IsWithin || placed.Arm.FatalEvents is not null))
                    .OrderBy(placed => placed.Slot)
                    .Select(placed => placed.Arm),
            ],
            coordinates,
            isNeeded: Array.Exists(others, form => form.UsesFatalShare && Array.Exists(form.Arms, placed => placed.Treatment == treatment))
        );

    /// <inheritdoc cref="ArmLikelihood.Evaluate"/>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(ArmHazards events, ArmHazards dropout, Share[] shares, double[] byShare, double shape, bool wantsValue = true)
    {
        if (others.Length > 0)
        {
            Array.Clear(byShare);
        }

        double value = kernels.Evaluate(events, dropout, shares, byShare, shape, wantsValue);
        Span<double> logs = events.Log.Scalars(),
            slopes = events.Slope.Scalars();
        double byShape = kernels.ByShape;
        var stencil = spec.EstimatesShape ? new ShapeStencil(shape) : default;
        foreach (var (form, slot) in curves)
        {
            (double own, slopes[slot], double slope) = form.At(logs[slot], stencil);
            (value, byShape) = (value + own, byShape + slope);
        }

        ByShape = byShape;

        foreach (var form in partial)
        {
            value += EvaluatePartial(form, events);
        }

        foreach (var form in others)
        {
            value += Differentiate(form, events, dropout, shares, byShare, shape);
        }

        return value;
    }

    // Such an arm's follow-up is 1 in the model, so its log cumulative hazard is its log hazard under any timing.
    [MethodImpl(Simd.Hot)]
    private static double EvaluatePartial(PatientForm form, ArmHazards events)
    {
        Span<double> logs = stackalloc double[form.Arms.Length],
            slopes = stackalloc double[form.Arms.Length];
        for (int k = 0; k < logs.Length; k++)
        {
            logs[k] = events.Log.Scalars()[form.Arms[k].Slot];
        }

        double value = form.Likelihood.Evaluate(logs, slopes);
        for (int k = 0; k < logs.Length; k++)
        {
            events.Slope.Scalars()[form.Arms[k].Slot] = slopes[k];
        }

        return value;
    }

    // One pass for each of the form's arms, with that arm's log a, log b, q and shape as the inputs.
    [MethodImpl(Simd.Hot)]
    private double Differentiate(Form form, ArmHazards events, ArmHazards dropout, Share[] shares, double[] byShare, double shape)
    {
        Dual value = 0;
        foreach (var varied in form.Arms)
        {
            for (int k = 0; k < form.Arms.Length; k++)
            {
                var (_, treatment, slot) = form.Arms[k];
                Dual Take(int input, double number) => slot == varied.Slot ? Dual.Input(input, number) : number;
                var power = spec.EstimatesShape ? Take(3, shape) : shape;
                hazards[k] = new(
                    Take(0, events.Log.Scalars()[slot]) - logElapsed[slot] - (power - spec.Shape) * logTimes[slot],
                    Take(1, dropout.Log.Scalars()[slot]) - logTimes[slot],
                    Take(2, shares[treatment].Fatal),
                    power,
                    spec.Timing
                );
            }

            value = form.LogLikelihood(hazards.AsSpan(0, form.Arms.Length));
            (events.Slope.Scalars()[varied.Slot], dropout.Slope.Scalars()[varied.Slot]) = (value.Slopes[0], value.Slopes[1]);
            byShare[varied.Treatment] += value.Slopes[2];
            ByShape += value.Slopes[3];
        }

        return value.Value;
    }
}
