using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>
/// Hamiltonian Monte Carlo for a target that is nearly a standard normal. A little more than a quarter turn then gives a new draw,
/// so there is no U-turn to look for: the trajectory's length is drawn beforehand, and its end is accepted or not.
/// </summary>
/// <param name="target">The target.</param>
/// <param name="random">The chain's stream.</param>
/// <param name="turn">The mean length of a trajectory, in radians.</param>
internal sealed class ShortHmc(ILogDensity target, RandomStream random, double turn) : Sampler(new(target, isSplit: true), random, 2)
{
    /// <summary>Near π/2 one draw is independent of the last, which satisfies the convergence checks soonest.</summary>
    public const double QuarterTurn = 1.85;

    /// <summary>Further on it tends to the other side, which makes means and medians more precise at no cost to the tails.</summary>
    public const double WideTurn = 2.35;

    /// <summary>A target that needs shorter steps than this is not nearly normal.</summary>
    public const double SmallestStep = 0.06;

    private const double Jitter = 0.4,
        SuspectGain = 30;

    public override double LargestStep => turn + Jitter;

    [MethodImpl(Simd.Hot)]
    public override Transition Step()
    {
        double length = turn + Jitter * (2 * Random.Uniform() - 1),
            start = Dynamics.DrawMomentum(State, Random),
            error = 0;

        // The number of steps is rounded at random, so that the acceptance rate changes smoothly with the step size.
        int wanted = Math.Max(1, (int)(length / Math.Max(StepSize, SmallestStep / 2) + Random.Uniform())),
            steps = 0;
        length = StepSize < SmallestStep / 2 ? Math.Min(length, wanted * StepSize) : length;
        for (; steps < wanted && !Dynamics.Diverges(error); steps++)
        {
            // Only the end needs its log density. A wall on the way shows in the momentum, and that point is then judged in full.
            double energy = Dynamics.Step(Pool[Math.Min(steps, 1)], Pool[1], Stride.Of(steps, wanted, length), isOnTheWay: steps + 1 < wanted);
            error =
                steps + 1 == wanted ? energy - start
                : Pool[1].Kinetic < Pool[0].Kinetic + SuspectGain ? 0
                : Pool[1].Kinetic - Dynamics.Evaluate(Pool[1]) - start;
        }

        double acceptance =
            Dynamics.Diverges(error) ? 0
            : error > 0 ? Math.Exp(-error)
            : 1;
        if (IsPlaced = Random.Uniform() < acceptance)
        {
            (Pool[0], Pool[1]) = (Pool[1], Pool[0]);
        }

        return new(acceptance, 0, steps, Dynamics.Diverges(error), State.Kinetic - State.LogDensity);
    }
}
