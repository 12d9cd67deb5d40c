using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Reshaping;

/// <summary>
/// The effects θ of the within-trial model, with their priors, in coordinates that are nearly standard normal at every η:
/// θ = V (centre(η) + spread(η)·ε). The axes V diagonalise θ's precision under the sites at a low and a high η at once.
/// The centres and spreads along them are tabulated over log η, and joined by a quadratic B-spline.
/// </summary>
internal sealed class EffectAxes
{
    private const double FirstKnot = -6,
        KnotSpacing = 0.5;
    private const int Knots = 27;

    private readonly Coordinates coordinates;
    private readonly Prior[] priors;
    private readonly int at;
    private readonly OpenEnd[] openEnds;
    private readonly EmaxCurves? curves;
    private readonly Lanes[][] axes;
    private readonly Lanes[] theta,
        byTheta;

    // By knot and axis. A common effect has one knot.
    private double[][] centres = [],
        spreads = [];

    // By axis, at the latest evaluation: the spread, and the derivatives by log η of the axis's value and of the log spread.
    private readonly (double Spread, double ValueSlope, double LogSpreadSlope)[] state;
    private double logStretch;

    // The map of a lone effect's coordinate, and its ε at the latest evaluation.
    private Transport? bend;
    private Mapped first;

    public EffectAxes(ModelSpec spec, Prior[] priors, Coordinates coordinates, EmaxCurves? curves)
    {
        (this.curves, this.coordinates) = (curves, coordinates);
        this.priors = priors;
        at = coordinates.Reserve(priors.Length);
        openEnds = spec.Effect!.HeavyTailed ? OpenEnd.Find(spec) : [];
        axes = new Lanes[priors.Length][];
        (theta, byTheta) = (new Lanes[Simd.VectorsFor(priors.Length)], new Lanes[Simd.VectorsFor(priors.Length)]);
        state = new (double, double, double)[priors.Length];
    }

    /// <summary>θ, after <see cref="Forward"/>.</summary>
    public ReadOnlySpan<double> Values
    {
        [MethodImpl(Simd.Inline)]
        get => theta.Scalars()[..priors.Length];
    }

    /// <summary>The priors' derivatives by θ after <see cref="Forward"/>; add the rest of the model's before <see cref="Reverse"/>.</summary>
    public Span<double> Slopes
    {
        [MethodImpl(Simd.Inline)]
        get => byTheta.Scalars()[..priors.Length];
    }

    /// <summary>Fits the coordinates to the sites, around a typical η; that is null for a common effect.</summary>
    public void Fit(ArmSites sites, double? typical)
    {
        (var directions, centres, spreads) = coordinates.Once(() => Tabulate(sites, typical));
        for (int j = 0; j < axes.Length; j++)
        {
            axes[j] = Simd.Pack(directions[j]);
        }

        int usual = typical is { } eta ? Math.Clamp((int)Math.Round((Math.Log(eta) - FirstKnot) / KnotSpacing), 0, Knots - 1) : 0;
        Array.ForEach(openEnds, end => end.Fit(directions, centres[usual], spreads[usual]));
    }

    /// <summary>With few events a lone effect is far from normal. This fits its coordinate to the density along it.</summary>
    /// <remarks>Without it, chains on fewer than 30 events take a fifth longer.</remarks>
    /// <param name="along">Gives the map for a coordinate.</param>
    public void Bend(Func<int, Transport?> along)
    {
        bend = null;
        bend = priors.Length == 1 ? along(at) : null;
    }

    /// <summary>Sets θ.</summary>
    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> position, double logEta)
    {
        // The three knots around η, with their weights and those weights' slopes. The end knots repeat outwards.
        double place = Math.Clamp((logEta - FirstKnot) / KnotSpacing, -2, Knots + 1),
            nearest = Math.Round(place),
            u = place - nearest;
        int last = centres.Length - 1,
            low = Math.Clamp((int)nearest - 1, 0, last),
            middle = Math.Clamp((int)nearest, 0, last),
            high = Math.Clamp((int)nearest + 1, 0, last);
        [MethodImpl(Simd.Inline)]
        (double Value, double Slope) Spline(double[][] table, int j)
        {
            double rise = (table[high][j] - table[low][j]) / 2,
                bow = table[high][j] + table[low][j] - 2 * table[middle][j];
            return (table[middle][j] + u * rise + (u * u + 0.25) * bow / 2, (rise + u * bow) / KnotSpacing);
        }

        theta.AsSpan().Clear();
        first = bend?.At(position[at]).Scaled(bend.Centre, bend.Scale) ?? Mapped.Plain(position[at]);
        for (int j = 0; j < axes.Length; j++)
        {
            var (centre, spread) = (Spline(centres, j), Spline(spreads, j));
            double epsilon = j == 0 ? first.Value : position[at + j];
            state[j] = (spread.Value, centre.Slope + spread.Slope * epsilon, spread.Slope / spread.Value);
            double value = centre.Value + spread.Value * epsilon;
            Simd.AddScaled(theta, value, axes[j]);
        }

        logStretch = 0;
        foreach (var end in openEnds)
        {
            logStretch += end.Forward(theta.Scalars());
        }

        curves?.Forward(position, theta.Scalars());
        for (int j = 0; j < priors.Length; j++)
        {
            byTheta.Scalars()[j] = priors[j].Slope(theta.Scalars()[j]);
        }
    }

    /// <summary>After <see cref="Forward"/>: θ's log prior with the Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogPrior()
    {
        double sum = logStretch + (curves?.LogPrior() ?? 0),
            product = first.Slope;
        for (int j = 0; j < priors.Length; j++)
        {
            sum += priors[j].LogDensity(theta.Scalars()[j]);
            product *= state[j].Spread;
            if (j % 8 == 7 || j == priors.Length - 1)
            {
                (sum, product) = (sum + Math.Log(product), 1);
            }
        }

        return sum;
    }

    /// <summary>Stores θ's gradient, and returns what θ passes on to log η.</summary>
    [MethodImpl(Simd.Hot)]
    public double Reverse(Span<double> gradient)
    {
        curves?.Reverse(byTheta.Scalars(), gradient);
        foreach (var end in openEnds)
        {
            end.Reverse(byTheta.Scalars());
        }

        double byLogEta = 0;
        for (int j = 0; j < axes.Length; j++)
        {
            double along = Simd.Dot(axes[j], byTheta);
            gradient[at + j] = along * state[j].Spread;
            byLogEta += along * state[j].ValueSlope + state[j].LogSpreadSlope;
        }

        gradient[at] = first.Reverse(gradient[at]);
        return byLogEta;
    }

    private Table Tabulate(ArmSites sites, double? typical)
    {
        int size = priors.Length,
            knots = typical is null ? 1 : Knots;
        double[][] directions =
            size == 1 ? [[1]] : Diagonalise(sites.OfEffects(typical / 2 ?? 0).Precision, sites.OfEffects(2 * typical + 0.05 ?? 0).Precision, size);
        var table = new Table(directions, new double[knots][], new double[knots][]);
        for (int knot = 0; knot < knots; knot++)
        {
            var (precision, shift) = sites.OfEffects(typical is null ? 0 : Math.Exp(FirstKnot + knot * KnotSpacing));
            (table.Centres[knot], table.Spreads[knot]) =
                size == 1 ? ([shift[0] / precision[0]], [1 / Math.Sqrt(precision[0])]) : Along(directions, precision, shift);
        }

        return table;
    }

    // With low = L Lᵀ, the eigenvectors Q of L⁻¹·high·L⁻ᵀ give the axes L⁻ᵀ Q.
    private static double[][] Diagonalise(double[] low, double[] high, int size)
    {
        var whiten = Matrix<double>.Build.Dense(size, size, low).Cholesky().Factor.Inverse();
        var whitened = whiten * Matrix<double>.Build.Dense(size, size, high).TransposeAndMultiply(whiten);
        return whiten.TransposeThisAndMultiply(whitened.Evd(Symmetricity.Symmetric).EigenVectors).ToColumnArrays();
    }

    // θ's mean in terms of the axes, and its spread along each with the others held.
    private static (double[] Centres, double[] Spreads) Along(double[][] directions, double[] precision, double[] shift)
    {
        var basis = Matrix<double>.Build.DenseOfColumnArrays(directions);
        var rotated = basis.TransposeThisAndMultiply(Matrix<double>.Build.Dense(shift.Length, shift.Length, precision) * basis);
        return (
            rotated.Solve(basis.TransposeThisAndMultiply(CreateVector.Dense(shift))).ToArray(),
            [.. rotated.Diagonal().Select(value => 1 / Math.Sqrt(value))]
        );
    }

    private sealed record Table(double[][] Directions, double[][] Centres, double[][] Spreads);
}
