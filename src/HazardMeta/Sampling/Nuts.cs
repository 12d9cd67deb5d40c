using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>
/// The multinomial no-U-turn sampler (Hoffman and Gelman 2014; Betancourt 2017) with a diagonal metric and steps that are subdivided where they must be.
/// The points of a trajectory come from a pool that only grows, so nothing is copied or allocated in a steady state.
/// </summary>
internal sealed class Nuts : Sampler
{
    public const int MaxDepth = 10;
    private const double TurningCosine = 0.15;
    private const int ManyDimensions = 100;

    private readonly int dimension;
    private readonly Subdivision subdivision;
    private int steps;
    private double startEnergy;
    private double acceptanceSum;

    public Nuts(ILogDensity target, RandomStream random)
        : base(new(target, isSplit: false), random, (1 << MaxDepth) + 1) => (dimension, subdivision) = (target.Dimension, new(Dynamics));

    private enum Outcome
    {
        Fine,
        Turned,
        Diverged,
    }

    /// <summary>Doubles a trajectory until it turns back, and moves to one of its points.</summary>
    [MethodImpl(Simd.Hot)]
    public override Transition Step()
    {
        startEnergy = Dynamics.DrawMomentum(State, Random);
        subdivision.Gradients = steps = 0;
        acceptanceSum = 0;
        int earliest = 0,
            latest = 0,
            chosen = 0,
            depth = 0;
        double weight = 1;
        var outcome = Outcome.Fine;
        while (outcome == Outcome.Fine && depth < MaxDepth)
        {
            bool forward = (long)Random.Bits() < 0;
            double step = forward ? StepSize : -StepSize;
            var (far, near) = forward ? (earliest, latest) : (latest, earliest);
            int first = steps + 1;
            outcome = Grow(near, depth, step, out int candidate, out double addedWeight);
            if (outcome != Outcome.Fine)
            {
                break;
            }

            // Favouring the new half keeps the target and moves further.
            if (Random.Uniform() * weight < addedWeight)
            {
                chosen = candidate;
            }

            weight += addedWeight;
            depth++;
            (earliest, latest) = forward ? (earliest, steps) : (steps, latest);
            outcome = Join(far, near, first, steps, step);
        }

        (Pool[0], Pool[chosen], IsPlaced) = (Pool[chosen], Pool[0], false);
        return new(acceptanceSum / steps, depth, subdivision.Gradients, outcome == Outcome.Diverged, State.Kinetic - State.LogDensity);
    }

    // Adds 2^depth points beyond Pool[from], and picks one of them in proportion to exp(−energy).
    [MethodImpl(Simd.Hot)]
    private Outcome Grow(int from, int depth, double step, out int chosen, out double weight)
    {
        if (depth == 0)
        {
            chosen = ++steps;
            var to = Pool[chosen] ??= new PhasePoint(dimension);
            var taken = subdivision.Step(Pool[from], to, step);
            double error = to.Kinetic - to.LogDensity - startEnergy;
            bool diverged = taken == StepOutcome.Diverged || Dynamics.Diverges(error);
            weight = diverged ? 0 : Math.Exp(error > -600 ? -error : 600);

            // A divided step counts against the step size, so that tuning keeps them few.
            acceptanceSum += taken == StepOutcome.Whole ? Math.Min(1, weight) : 0;
            return diverged ? Outcome.Diverged
                : taken == StepOutcome.Irreversible ? Outcome.Turned
                : Outcome.Fine;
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
        if (Random.Uniform() * weight < addedWeight)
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
        PhasePoint start = Pool[startIndex],
            end = Pool[endIndex];
        Lanes perStep = Simd.All(2 / step),
            alongStart = default,
            alongEnd = default,
            squares = default;
        Lanes[] whiten = Dynamics.InverseScale,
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
