using MathNet.Numerics;

namespace HazardMeta.Numerics;

/// <summary>The function that takes a quantity to the whole line.</summary>
internal enum Link
{
    Identity,

    /// <summary>For a positive quantity x, log(exp(x/unit) − 1): like its logarithm below the unit, and in proportion to it above.</summary>
    Soft,

    /// <summary>For a share.</summary>
    Logit,
}

/// <summary>
/// Places the nodes of an <see cref="Integral"/> for a distribution that may have long tails. Near the centre, nodes a unit apart
/// lie <see cref="Integral.FirstStep"/> standard deviations apart; further out the distances grow geometrically.
/// </summary>
/// <param name="Centre">About where the distribution peaks.</param>
/// <param name="Sd">About its standard deviation.</param>
/// <param name="Link">The function of the quantity that those two describe.</param>
/// <param name="Unit">That of <see cref="Link.Soft"/>.</param>
internal readonly record struct Stretch(double Centre, double Sd, Link Link = Link.Identity, double Unit = 1)
{
    /// <summary>The <see cref="Growth"/> that suits a distribution that is about normal.</summary>
    public const double UsualGrowth = 0.2;

    // No distribution reaches this far towards 0 or 1. The slope vanishes beyond it, so that nothing there counts.
    private const double FurthestLog = 60;

    /// <summary>The logarithm of the factor by which the distances grow from node to node, far from the centre.</summary>
    public double Growth { get; init; } = UsualGrowth;

    private double Scale => Sd * (Integral.FirstStep / Growth);

    /// <summary>The quantity at a node, and its derivative by the node.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Value, double Slope) At(double node)
    {
        double rising = Math.Exp(Growth * node),
            falling = 1 / rising,
            value = Centre + Scale * 0.5 * (rising - falling),
            slope = Scale * Growth * 0.5 * (rising + falling);
        return Link == Link.Identity ? (value, slope) : Unlinked(value, slope);
    }

    /// <summary>The node at which the quantity has this value, and its derivative by the value.</summary>
    [MethodImpl(Simd.Inline)]
    public (double Node, double Slope) NodeOf(double value)
    {
        var (linked, slope) = Link == Link.Identity ? (value, 1) : Linked(Math.Max(value, 1e-300));
        double z = (linked - Centre) / Scale,
            root = Math.Sqrt(1 + z * z);
        return (Math.CopySign(Math.Log(Math.Abs(z) + root), z) / Growth, slope / (Growth * Scale * root));
    }

    /// <summary>About the centre and the standard deviation of the bulk of an integral over these nodes. A long tail hardly moves them.</summary>
    public (double Centre, double Sd) Bulk(Integral integral)
    {
        var (value, slope) = (this with { Link = Link.Identity }).At(integral.Mean);
        return (value, slope * integral.Sd);
    }

    private (double Value, double Slope) Unlinked(double linked, double slope)
    {
        double odds = Math.Exp(Math.Clamp(linked, -FurthestLog, FurthestLog)),
            share = odds / (1 + odds);
        if (Link == Link.Logit)
        {
            return (share, Math.Abs(linked) < FurthestLog ? share / (1 + odds) * slope : 0);
        }

        return (Unit * (linked < FurthestLog ? SpecialFunctions.Log1p(odds) : linked), linked > -FurthestLog ? Unit * share * slope : 0);
    }

    private (double Linked, double Slope) Linked(double value)
    {
        if (Link == Link.Logit)
        {
            double rest = Math.Max(1 - value, 1e-300);
            return (Math.Log(value / rest), 1 / (value * rest));
        }

        double share = -SpecialFunctions.Expm1(-value / Unit);
        return (value / Unit + Math.Log(share), 1 / (Unit * share));
    }
}
