using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Quadrature;

/// <summary>
/// Integrates an arm's drop-out hazard and fatal share out of its likelihood, at one event hazard after another.
/// The likelihood is a polynomial of degree y in the fatal share q, so a few of Gauss's nodes mostly do for that.
/// Where they do not, because events are many and could be most of the leavers, q gets an <see cref="Integral"/> too.
/// An instance serves one thread.
/// </summary>
internal sealed class ArmNuisance
{
    private const int MostGaussNodes = 8;
    private const double Agreement = 3e-4;

    // The scale of logit q = 2.5 sinh(u), under which the long tails of a beta(½, ½) become short.
    private const double Core = 2.5;

    private static readonly Share Half = new(0.5, 0.5);

    private readonly ArmSetting setting;
    private readonly DropoutIntegral dropout;
    private readonly (double Node, double Weight)[]? rule;

    // For each q that the last integral took: its node, and what it found.
    private readonly List<(double Node, Share Share, double Log, double Mean, double Sd)> visited = [];
    private readonly PlainIntegral overShare;
    private (double Mean, double Sd) guess;
    private (double Mean, double Sd) shareGuess = (0, 0.8);

    /// <param name="form">The arm's form.</param>
    /// <param name="setting">Its priors.</param>
    /// <param name="centre">About the likeliest log a.</param>
    /// <param name="width">About its standard error.</param>
    public ArmNuisance(Form form, ArmSetting setting, double centre, double width)
    {
        (this.setting, dropout, overShare) = (setting, new(new(form, setting.Timing), setting), new(AtStretchedLogit));
        rule = setting.Fatal is null ? [(0.5, 1)] : ChooseRule(centre, width);
    }

    /// <summary>After <see cref="Integrate"/>: the posterior mean of log b.</summary>
    public double Mean { get; private set; }

    /// <summary>Its standard deviation at a given q.</summary>
    public double Sd { get; private set; }

    /// <summary>The posterior mean of the log prior of the drop-out hazard, up to a constant.</summary>
    public double DropoutScore { get; private set; }

    /// <summary>That of the fatal share.</summary>
    public double FatalScore { get; private set; }

    /// <summary>The log of the integral at a log cumulative event hazard.</summary>
    /// <param name="logEvent">That hazard.</param>
    /// <param name="near">About the mean and the standard deviation of log b there, if they are known.</param>
    public double Integrate(double logEvent, (double Mean, double Sd)? near)
    {
        if (setting.Dropout is null)
        {
            return dropout.WithoutLeavers(logEvent);
        }

        double log = Sum(logEvent, near, rule);
        (Mean, Sd, DropoutScore, FatalScore) = (0, 0, 0, 0);
        double total = 0;
        foreach (var (_, share, own, mean, sd) in visited)
        {
            double weight = visited.Count == 1 ? 1 : Math.Exp(own - log);
            (total, Mean, Sd) = (total + weight, Mean + weight * mean, Sd + weight * sd);
            DropoutScore += weight * dropout.MeanLogPrior(mean, sd);
            FatalScore += setting.Fatal is { } prior ? weight * LogPowers(prior.A - 1, prior.B - 1, share) : 0;
        }

        (Mean, Sd, DropoutScore, FatalScore) = (Mean / total, Sd / total, DropoutScore / total, FatalScore / total);
        return log;
    }

    /// <summary>A draw of log b, and of q if the arm has one of its own.</summary>
    public (double LogDropout, double? Fatal) Draw(double logEvent, (double Mean, double Sd) near, RandomStream random)
    {
        if (setting.Dropout is null)
        {
            return (Cells.LowestLog, null);
        }

        (dropout.LogEvent, dropout.FatalShare) = (logEvent, Half);
        if (setting.Fatal is not null)
        {
            Sum(logEvent, near, rule);
            double[] shares = [.. visited.Select(each => each.Log)];
            LogSpace.Normalise(shares);
            var chosen = visited[random.Choose(shares)];
            (dropout.FatalShare, near) = (chosen.Share, (chosen.Mean, chosen.Sd));
        }

        return (dropout.Draw(near.Mean, near.Sd, random), setting.Fatal is null ? null : dropout.FatalShare.Fatal);
    }

    private static double LogPowers(double ofFatal, double ofSurvives, Share share) =>
        ofFatal * Math.Log(share.Fatal) + ofSurvives * Math.Log(share.Survives);

    // The fewest of Gauss's nodes that are exact, or that agree with twice as many across the curve's peak; null if 8 are too few.
    private (double Node, double Weight)[]? ChooseRule(double centre, double width)
    {
        var (a, b) = setting.Fatal!.Shapes;
        int exact = setting.Arm.Events!.Value / 2 + 1;
        if (exact <= 2)
        {
            return BetaRule.Of(a, b, exact);
        }

        double[] Probe((double, double)[] nodes) => [Sum(centre - 3 * width, null, nodes), Sum(centre + 3 * width, null, nodes)];
        var fewer = BetaRule.Of(a, b, 2);
        double[] before = Probe(fewer);
        while (fewer.Length <= MostGaussNodes && fewer.Length < exact)
        {
            var more = BetaRule.Of(a, b, Math.Min(exact, 2 * fewer.Length));
            double[] after = Probe(more);
            if (Math.Abs(after[0] - before[0]) < Agreement && Math.Abs(after[1] - before[1]) < Agreement)
            {
                return fewer;
            }

            (fewer, before) = (more, after);
        }

        return fewer.Length == exact ? fewer : null;
    }

    private double Sum(double logEvent, (double Mean, double Sd)? near, (double Node, double Weight)[]? nodes)
    {
        (dropout.LogEvent, guess) = (logEvent, near ?? dropout.Guess);
        visited.Clear();
        if (nodes is null)
        {
            overShare.Around(shareGuess.Mean, shareGuess.Sd);
            shareGuess = (overShare.Mean, overShare.Sd);

            // Only the nodes of the last rule count.
            visited.RemoveAll(each => Math.Abs(Math.IEEERemainder(each.Node - overShare.First, overShare.Step)) > 1e-6 * overShare.Step);
            return overShare.Log;
        }

        Span<double> logs = stackalloc double[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            logs[i] = AtShare(nodes[i].Node, new(nodes[i].Node, 1 - nodes[i].Node), Math.Log(nodes[i].Weight));
        }

        return nodes.Length == 1 ? logs[0] : LogSpace.Normalise(logs);
    }

    private double AtStretchedLogit(double u)
    {
        double odds = Math.Exp(Math.Clamp(Core * Math.Sinh(u), -300, 300));
        var (share, (a, b)) = (new Share(odds / (1 + odds), 1 / (1 + odds)), setting.Fatal!.Shapes);

        // The prior goes on falling where the share has been clamped.
        double beyond = Math.Max(0, Core * Math.Abs(Math.Sinh(u)) - 300) * (u < 0 ? a : b);
        return AtShare(u, share, LogPowers(a, b, share) - beyond + Math.Log(Core * Math.Cosh(u)) - SpecialFunctions.BetaLn(a, b));
    }

    private double AtShare(double node, Share share, double logWeight)
    {
        dropout.FatalShare = share;
        double log = logWeight + dropout.Around(guess.Mean, guess.Sd);
        guess = (dropout.Mean, dropout.Sd);
        visited.Add((node, share, log, dropout.Mean, dropout.Sd));
        return log;
    }

    // The integral over log b, at one event hazard and one fatal share.
    private sealed class DropoutIntegral(ArmFigures figures, ArmSetting setting) : Integral
    {
        private readonly double priorMean = (setting.Dropout?.Location ?? 0) + Math.Log(setting.Arm.FollowUp),
            priorPrecision = setting.Dropout?.GuidePrecision ?? 0,
            own = Math.Log(setting.Arm.OwnDropout(setting.Timing) + 1e-130);

        public double LogEvent { get; set; }

        public Share FatalShare { get; set; }

        // The arm's own estimate of log b, combined with its prior.
        public (double Mean, double Sd) Guess
        {
            get
            {
                double left = setting.Arm.DropOuts!.Value,
                    precision = Math.Min(left, 4 * (setting.Arm.Patients - left) + 4) + 0.25,
                    estimate = left > 0 ? own : -Math.Log(2.0 * setting.Arm.Patients);
                return (
                    (precision * estimate + priorPrecision * priorMean) / (precision + priorPrecision),
                    1 / Math.Sqrt(precision + priorPrecision)
                );
            }
        }

        // The likelihood of an arm whose drop-out is known, or none.
        public double WithoutLeavers(double logEvent) => figures.At(logEvent, Simd.All(own), Half)[0];

        public double MeanLogPrior(double mean, double sd) => -priorPrecision / 2 * ((mean - priorMean) * (mean - priorMean) + sd * sd);

        [MethodImpl(Simd.Hot)]
        protected override void Evaluate(double first, double step, Span<double> logs)
        {
            for (int node = 0; node < logs.Length; node += Simd.Width)
            {
                Lanes at = Vector.CreateSequence(first + node * step, step),
                    gap = at - Simd.All(priorMean),
                    values = figures.At(LogEvent, at, FatalShare) - gap * gap * (priorPrecision / 2);
                for (int lane = 0; lane < Simd.Width && node + lane < logs.Length; lane++)
                {
                    logs[node + lane] = values[lane];
                }
            }
        }
    }
}
