using System.Runtime.Intrinsics;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;

namespace HazardMeta.Quadrature;

/// <summary>
/// A two-armed trial's log-likelihood for its own log hazard ratio δ, with all else that belongs to it integrated out:
/// T(δ) = log ∫ exp(A₀(x₀) + A₁(x₀ + δ)) p(β) dβ, where β is the baseline of the within-trial model. Immutable.
/// </summary>
internal sealed class TrialCurve
{
    private readonly Prior baseline;
    private readonly double[] weights,
        logTimes;

    // By δ: the mean and the standard deviation of β, with the mean of the arms' log-likelihood less T; and the scores.
    private readonly Trail baselines = new(),
        scores = new();

    /// <param name="spec">A within-trial model.</param>
    /// <param name="trial">The trial's arms.</param>
    /// <param name="forms">Its forms: one for each arm, or one for both.</param>
    /// <param name="arms">The curves of its arms; none if it has one form for both.</param>
    public TrialCurve(ModelSpec spec, PlacedArm[] trial, Form[] forms, ArmCurve[] arms)
    {
        (baseline, weights, Forms, Arms) = (((IndependentPrior)spec.Event).Prior, Predictor.Weights(spec, trial, spec.Shape), forms, arms);
        logTimes = Array.ConvertAll(trial, placed => placed.Arm.LogTime(spec.Timing));
        if (arms is [])
        {
            // The baseline cancels from a form of the whole trial.
            (Centre, Width) = PlacedArm.Contrast(trial)!;
            Hazards At(double log) => new(log, double.NegativeInfinity, 0, spec.Shape, spec.Timing);
            Log = Tabulation.Of(delta => forms[0].LogLikelihood([At(0), At(delta)]).Value, Centre, Width);
            SaysNothing = !trial[0].Arm.ShowsEvents && !trial[1].Arm.ShowsEvents;
            return;
        }

        (Centre, Width) = (arms[1].Centre - logTimes[1] - arms[0].Centre + logTimes[0], double.Hypot(arms[0].Width, arms[1].Width));
        var integral = new BaselineIntegral(this);
        Log = Tabulation.Of(delta => Integrate(integral, delta), Centre, Width);
    }

    /// <summary>T(δ), up to a constant.</summary>
    public LogCurve Log { get; }

    /// <summary>About where it peaks, or falls away.</summary>
    public double Centre { get; }

    /// <summary>About its standard error.</summary>
    public double Width { get; }

    /// <summary>Whether T is 0 throughout, as the partial likelihood of a trial without events is. Most trials of a rare term are such.</summary>
    public bool SaysNothing { get; }

    public Form[] Forms { get; }

    public ArmCurve[] Arms { get; }

    /// <summary>
    /// The posterior means of the log priors of β, of the drop-out hazards and of the two arms' fatal shares,
    /// where δ has this mean and standard deviation. They say how the curve changes when one of those priors is raised to a power.
    /// </summary>
    public Vector256<double> Scores(double mean, double sd) => scores.IsEmpty ? default : scores.Average(mean, sd);

    /// <summary>The posterior mean of the arms' log-likelihood less T(δ), likewise.</summary>
    public double Excess(double mean, double sd) => baselines.IsEmpty ? 0 : baselines.Average(mean, sd)[2];

    /// <summary>A function that draws the arms' log cumulative event hazards given δ, for one thread.</summary>
    public Func<double, RandomStream, (double Control, double Treated)> Drawer()
    {
        var integral = new BaselineIntegral(this);
        return (delta, random) =>
        {
            integral.Offsets = Offsets(delta);
            double beta = integral.Draw(baselines[delta][0], baselines[delta][1], random);
            return (beta + integral.Offsets.Control, beta + integral.Offsets.Treated);
        };
    }

    // Each arm's log cumulative hazard less β: δ_k − log Σ w exp(δ), and the log of its time.
    private (double Control, double Treated) Offsets(double delta)
    {
        double highest = Math.Max(0, delta),
            pooled = highest + Math.Log(weights[0] * Math.Exp(-highest) + weights[1] * Math.Exp(delta - highest));
        return (logTimes[0] - pooled, logTimes[1] + delta - pooled);
    }

    private double Integrate(BaselineIntegral integral, double delta)
    {
        var (control, treated) = integral.Offsets = Offsets(delta);
        if (baselines.IsEmpty)
        {
            double precision = Math.Pow(Arms[0].Width, -2) + Math.Pow(Arms[1].Width, -2);
            integral.Around(Arms[0].Centre - control, 1 / Math.Sqrt(precision + baseline.GuidePrecision));
        }
        else
        {
            var near = baselines[delta];
            integral.Around(near[0], near[1]);
        }

        var (mean, sd) = (integral.Mean, integral.Sd);
        var (ofControl, ofTreated) = (Arms[0].Scores(mean + control, sd), Arms[1].Scores(mean + treated, sd));
        double ofBaseline = -baseline.GuidePrecision / 2 * ((mean - baseline.Location) * (mean - baseline.Location) + sd * sd);
        double meanLog = 0;
        for (int node = 0; node < integral.Count; node++)
        {
            meanLog += integral.Share(node) * Math.Max(integral.Logs[node] - integral.Log, -100);
        }

        baselines.Note(delta, Vector256.Create(mean, sd, meanLog - ofBaseline, 0));
        scores.Note(delta, Vector256.Create(ofBaseline, ofControl.Dropout + ofTreated.Dropout, ofControl.Fatal, ofTreated.Fatal));
        return integral.Log;
    }

    private sealed class BaselineIntegral(TrialCurve trial) : Integral
    {
        private readonly LogCurve control = trial.Arms[0].Log,
            treated = trial.Arms[1].Log;
        private readonly double priorMean = trial.baseline.Location,
            halfPrecision = trial.baseline.GuidePrecision / 2;
        private int nearControl,
            nearTreated;

        public (double Control, double Treated) Offsets { get; set; }

        [MethodImpl(Simd.Hot)]
        protected override void Evaluate(double first, double step, Span<double> logs)
        {
            var (ofControl, ofTreated) = Offsets;
            for (int node = 0; node < logs.Length; node++)
            {
                double beta = first + node * step;
                logs[node] =
                    control.At(beta + ofControl, ref nearControl)
                    + treated.At(beta + ofTreated, ref nearTreated)
                    - halfPrecision * (beta - priorMean) * (beta - priorMean);
            }
        }
    }
}
