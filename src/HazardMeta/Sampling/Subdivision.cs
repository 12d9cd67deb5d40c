using HazardMeta.Numerics;

namespace HazardMeta.Sampling;

/// <summary>How one step of a trajectory ended.</summary>
internal enum StepOutcome
{
    /// <summary>It was taken in one piece.</summary>
    Whole,

    /// <summary>It was taken in several.</summary>
    Divided,

    /// <summary>The way back would be taken in fewer pieces, and so would end elsewhere. The trajectory must stop short of it.</summary>
    Irreversible,

    /// <summary>Even the shortest pieces do not conserve the energy.</summary>
    Diverged,
}

/// <summary>
/// A leapfrog step that is cut into 2, 4, 8… pieces until it conserves the energy (Bou-Rabee, Carpenter, Kleppe and Liu 2026).
/// A posterior with a wall or a narrow neck then costs short steps only there.
/// </summary>
internal sealed class Subdivision(Dynamics dynamics)
{
    private const double Tolerance = 1;
    private const int MostPieces = 1024;

    private readonly PhasePoint back = new(dynamics.Dimension);

    /// <summary>The gradients that it has evaluated; the caller may reset it.</summary>
    public int Gradients { get; set; }

    /// <summary>Takes the step in the fewest pieces that conserve the energy.</summary>
    [MethodImpl(Simd.Hot)]
    public StepOutcome Step(PhasePoint from, PhasePoint to, double step)
    {
        int pieces = 1;
        while (!Conserves(from, to, step, pieces))
        {
            if ((pieces *= 2) > MostPieces)
            {
                return StepOutcome.Diverged;
            }
        }

        for (int fewer = pieces / 2; fewer > 0; fewer /= 2)
        {
            if (Conserves(to, back, -step, fewer))
            {
                return StepOutcome.Irreversible;
            }
        }

        return pieces == 1 ? StepOutcome.Whole : StepOutcome.Divided;
    }

    [MethodImpl(Simd.Hot)]
    private bool Conserves(PhasePoint from, PhasePoint to, double step, int pieces)
    {
        double start = from.Kinetic - from.LogDensity,
            error = 0;
        for (int piece = 0; piece < pieces && double.IsFinite(error); piece++)
        {
            error = dynamics.Step(piece == 0 ? from : to, to, step / pieces) - start;
            Gradients++;
        }

        return Math.Abs(error) < Tolerance;
    }
}
