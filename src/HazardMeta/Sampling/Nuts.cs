using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>
/// The multinomial no-U-turn sampler (Hoffman and Gelman 2014; Betancourt 2017) with a diagonal metric.
/// The points of a trajectory come from a pool that only grows, so nothing is copied or allocated in a steady state.
/// </summary>
internal sealed class Nuts
{
    public const int MaxDepth = 10;
    private const double DivergentError = 1000;
    private const double TurningCosine = 0.15;
    private const int ManyDimensions = 100;

    private readonly ILogDensity target;
    private readonly RandomStream random;
    private readonly int dimension;
    private readonly Lanes[] scale;
    private readonly Lanes[] inverseScale;

    // pool[0] is the chain's state between transitions; pool[i] is the i-th point that the trajectory visited.
    private readonly PhasePoint[] pool = new PhasePoint[(1 << MaxDepth) + 1];
    private int steps;
    private double startEnergy;
    private double acceptanceSum;

    public Nuts(ILogDensity target, RandomStream random)
    {
        this.target = target;
        this.random = random;
        dimension = target.Dimension;
        scale = Simd.Mask(dimension);
        inverseScale = Simd.Mask(dimension);
        pool[0] = new PhasePoint(dimension);
        pool[1] = new PhasePoint(dimension);
    }

    private enum Outcome
    {
        Fine,
        Turned,
        Diverged,
    }

    public double StepSize { get; set; } = 0.5;

    public PhasePoint State => pool[0];

    /// <summary>The state's coordinates. Call <see cref="Refresh"/> after changing them.</summary>
    public Span<double> Position => State.Position.Scalars()[..dimension];

    /// <summary>The metric, as each coordinate's posterior standard deviation.</summary>
    public ReadOnlySpan<double> Scale => scale.Scalars()[..dimension];

    public void SetScale(int coordinate, double sd)
    {
        scale.Scalars()[coordinate] = sd;
        inverseScale.Scalars()[coordinate] = 1 / sd;
    }

    /// <summary>Evaluates the target at the state again, after either has changed.</summary>
    public double Refresh() => State.LogDensity = target.Evaluate(State.Position.Scalars(), State.Gradient.Scalars());

    /// <summary>
    /// The Metropolis-Hastings test for a discrete change that the caller has just made to the target, at the same
    /// position. If it returns false, the caller must undo the change.
    /// </summary>
    public bool AcceptChangedTarget(double logProposalRatio)
    {
        var scratch = pool[1];
        double logDensity = target.Evaluate(State.Position.Scalars(), scratch.Gradient.Scalars());
        if (!(-random.Exponential() < logDensity - State.LogDensity + logProposalRatio))
        {
            return false;
        }

        scratch.Gradient.CopyTo(State.Gradient, 0);
        State.LogDensity = logDensity;
        return true;
    }

    /// <summary>Doubles a trajectory until it turns back, and moves to one of its points.</summary>
    [MethodImpl(Simd.Hot)]
    public Transition Step()
    {
        startEnergy = DrawMomentum() - State.LogDensity;
        steps = 0;
        acceptanceSum = 0;
        int earliest = 0,
            latest = 0,
            chosen = 0,
            depth = 0;
        double weight = 1;
        var outcome = Outcome.Fine;
        while (outcome == Outcome.Fine && depth < MaxDepth)
        {
            bool forward = (long)random.Bits() < 0;
            double step = forward ? StepSize : -StepSize;
            var (far, near) = forward ? (earliest, latest) : (latest, earliest);
            int first = steps + 1;
            outcome = Grow(near, depth, step, out int candidate, out double addedWeight);
            if (outcome != Outcome.Fine)
            {
                break;
            }

            // Favouring the new half keeps the target and moves further.
            if (random.Uniform() * weight < addedWeight)
            {
                chosen = candidate;
            }

            weight += addedWeight;
            depth++;
            (earliest, latest) = forward ? (earliest, steps) : (steps, latest);
            outcome = Join(far, near, first, steps, step);
        }

        (pool[0], pool[chosen]) = (pool[chosen], pool[0]);
        return new Transition(acceptanceSum / steps, depth, steps, outcome == Outcome.Diverged, State.Kinetic - State.LogDensity);
    }

    /// <summary>One leapfrog step from one point into another; returns the energy there.</summary>
    [MethodImpl(Simd.Hot)]
    internal double Leapfrog(PhasePoint from, PhasePoint to, double step)
    {
        Lanes half = Simd.All(step / 2),
            whole = Simd.All(step),
            twiceKinetic = Lanes.Zero;
        Lanes[] sd = scale,
            momentum = to.Momentum,
            position = to.Position,
            gradient = to.Gradient,
            oldMomentum = from.Momentum,
            oldPosition = from.Position,
            oldGradient = from.Gradient;
        for (int i = 0; i < sd.Length; i++)
        {
            var p = momentum[i] = Simd.MultiplyAdd(half * sd[i], oldGradient[i], oldMomentum[i]);
            position[i] = Simd.MultiplyAdd(whole * sd[i], p, oldPosition[i]);
        }

        to.LogDensity = target.Evaluate(position.Scalars(), gradient.Scalars());
        for (int i = 0; i < sd.Length; i++)
        {
            var p = momentum[i] = Simd.MultiplyAdd(half * sd[i], gradient[i], momentum[i]);
            twiceKinetic = Simd.MultiplyAdd(p, p, twiceKinetic);
        }

        return (to.Kinetic = Vector.Sum(twiceKinetic) / 2) - to.LogDensity;
    }

    [MethodImpl(Simd.Hot)]
    private double DrawMomentum()
    {
        double squares = 0;
        foreach (ref double p in State.Momentum.Scalars()[..dimension])
        {
            p = random.Normal();
            squares += p * p;
        }

        return State.Kinetic = squares / 2;
    }

    // Adds 2^depth points beyond pool[from], and picks one of them in proportion to exp(−energy).
    [MethodImpl(Simd.Hot)]
    private Outcome Grow(int from, int depth, double step, out int chosen, out double weight)
    {
        if (depth == 0)
        {
            chosen = ++steps;
            double error = Leapfrog(pool[from], pool[chosen] ??= new PhasePoint(dimension), step) - startEnergy;
            bool diverged = !(error < DivergentError && double.IsFinite(error));
            weight = diverged ? 0 : Math.Exp(error > -600 ? -error : 600);
            acceptanceSum += weight < 1 ? weight : 1;
            return diverged ? Outcome.Diverged : Outcome.Fine;
        }

        int first = steps + 1;
        var outcome = Grow(from, depth - 1, step, out chosen, out weight);
        if (outcome != Outcome.Fine)
        {
            return outcome;
        }

        int middle = steps;
        outcome = Grow(middle, depth - 1, step, out int candidate, out double addedWeight);
        if (outcome != Outcome.Fine)
        {
            return outcome;
        }

        weight += addedWeight;
        if (random.Uniform() * weight < addedWeight)
        {
            chosen = candidate;
        }

        return Join(first, middle, middle + 1, steps, step);
    }

    // Two adjacent stretches, a to b and c to d, must not turn as a whole, nor across either side of their seam.
    [MethodImpl(Simd.Inline)]
    private Outcome Join(int a, int b, int c, int d, double step) =>
        !IsTooShortToTurn(2 * (d - c + 1)) && (Turns(a, d, step) || (a != b && (Turns(a, c, step) || Turns(b, d, step))))
            ? Outcome.Turned
            : Outcome.Fine;

    // In many dimensions a whitened trajectory turns at a length near π, so checking much shorter ones only costs time.
    // The rule depends on a stretch's size alone, which keeps the transition reversible.
    [MethodImpl(Simd.Inline)]
    private bool IsTooShortToTurn(int points) => dimension >= ManyDimensions && points <= 16 && points * StepSize < 2.5;

    // The momenta from start to end sum to the whitened displacement over the step, plus half of each end's own
    // (exactly so for the half-step momenta). That spares a running sum for every subtree.
    [MethodImpl(Simd.Hot)]
    private bool Turns(int startIndex, int endIndex, double step)
    {
        PhasePoint start = pool[startIndex],
            end = pool[endIndex];
        Lanes perStep = Simd.All(2 / step),
            alongStart = default,
            alongEnd = default,
            squares = default;
        Lanes[] whiten = inverseScale,
            from = start.Position,
            to = end.Position,
            first = start.Momentum,
            last = end.Momentum;
        for (int i = 0; i < whiten.Length; i++)
        {
            Lanes p = first[i],
                q = last[i],
                sum = Simd.MultiplyAdd(to[i] - from[i], whiten[i] * perStep, p + q);
            squares = Simd.MultiplyAdd(sum, sum, squares);
            alongStart = Simd.MultiplyAdd(sum, p, alongStart);
            alongEnd = Simd.MultiplyAdd(sum, q, alongEnd);
        }

        // In many dimensions all trajectories turn at much the same length. If that is just past a power of two steps,
        // every one would be doubled for nothing, so an angle a little short of a right angle counts as a turn.
        double least = dimension >= ManyDimensions ? TurningCosine * Math.Sqrt(2 * Vector.Sum(squares)) : 0;
        return !(Vector.Sum(alongStart) > least * Math.Sqrt(start.Kinetic) && Vector.Sum(alongEnd) > least * Math.Sqrt(end.Kinetic));
    }
}
