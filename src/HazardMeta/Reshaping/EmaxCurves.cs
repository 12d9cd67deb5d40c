using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// The Emax curves of the within-trial model. The data know a treatment's mean effect over its arms, d ḡ(h), better than its d, and
/// whatever h is. So that mean takes d's place in θ, and each dose's d g(x) is a parameter of the <see cref="EffectDesign"/>.
/// </summary>
internal sealed class EmaxCurves
{
    // An arm weighs as its events do, up to about what a usual heterogeneity leaves of them.
    private const double LeastVariance = 0.05;

    private readonly Curve[] curves;
    private readonly Dictionary<(int Treatment, double Dose), int> places = [];
    private readonly double[] doses,
        weights,
        factors,
        slopes;

    public EmaxCurves(ModelSpec spec, Emax emax, Coordinates coordinates)
    {
        List<double> shares = [];
        curves = Array.ConvertAll(
            emax.Treatments,
            treatment =>
            {
                var arms = spec
                    .Arms.Under(treatment)
                    .ToLookup(
                        arm => arm.RelativeDose,
                        arm => 1 / (LeastVariance + 1 / ((arm as ContrastArm)?.Estimate.Precision ?? arm.RoughEvents + 0.25 ?? 0.25))
                    );
                var curve = new Curve(treatment - 1, places.Count, places.Count + arms.Count, new(emax.Prior, coordinates));
                foreach (var same in arms)
                {
                    places[(treatment, same.Key)] = places.Count;
                    shares.Add(same.Sum() / arms.Sum(all => all.Sum()));
                }

                return curve;
            });
        (doses, weights, factors, slopes) = (
            [.. places.Keys.Select(place => place.Dose)],
            [.. shares],
            new double[places.Count],
            new double[places.Count]
        );
    }

    /// <summary>How many doses the curves have in all.</summary>
    public int Count => doses.Length;

    public IEnumerable<PositiveParameter> Ed50s => curves.Select(curve => curve.Ed50);

    /// <summary>The place of an arm's dose; null if it is on no such curve.</summary>
    public int? PlaceOf(PlacedArm placed) => places.TryGetValue((placed.Treatment, placed.Arm.RelativeDose), out int place) ? place : null;

    /// <summary>For each dose, what its treatment's part of θ is multiplied by at the typical h.</summary>
    public double[] TypicalFactors()
    {
        Array.ForEach(curves, curve => Tabulate(curve, Math.Exp(curve.Ed50.Scale.Typical)));
        return [.. curves.SelectMany(curve => factors[curve.From..curve.To].Select(factor => factor / curve.Mean))];
    }

    /// <summary>Sets each h and turns each mean effect into d.</summary>
    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> position, Span<double> theta)
    {
        foreach (var curve in curves)
        {
            curve.Ed50.Forward(position);
            Tabulate(curve, curve.Ed50.Value);
            curve.Effect = theta[curve.Parameter] /= curve.Mean;
        }
    }

    /// <summary>After <see cref="Forward"/>: the log prior of each h, with the Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogPrior()
    {
        double sum = 0;
        foreach (var curve in curves)
        {
            sum += curve.Ed50.LogPrior() - Math.Log(curve.Mean);
        }

        return sum;
    }

    /// <summary>After <see cref="Forward"/>: gives d g(x) for each dose.</summary>
    [MethodImpl(Simd.Hot)]
    public void PlaceDoses(Span<double> effects)
    {
        foreach (var curve in curves)
        {
            for (int j = curve.From; j < curve.To; j++)
            {
                effects[j] = curve.Effect * factors[j];
            }
        }
    }

    /// <summary>Passes the derivatives by those on to d and h.</summary>
    [MethodImpl(Simd.Hot)]
    public void ReverseDoses(ReadOnlySpan<double> byEffects, Span<double> byTheta)
    {
        foreach (var curve in curves)
        {
            curve.ByLog = 0;
            for (int j = curve.From; j < curve.To; j++)
            {
                byTheta[curve.Parameter] += byEffects[j] * factors[j];
                curve.ByLog += byEffects[j] * curve.Effect * slopes[j];
            }
        }
    }

    /// <summary>Stores each h's gradient, and turns the derivative by d into that by the mean effect.</summary>
    [MethodImpl(Simd.Hot)]
    public void Reverse(Span<double> byTheta, Span<double> gradient)
    {
        foreach (var curve in curves)
        {
            curve.Ed50.Reverse(curve.ByLog - (byTheta[curve.Parameter] * curve.Effect + 1) * curve.MeanSlope / curve.Mean, gradient);
            byTheta[curve.Parameter] /= curve.Mean;
        }
    }

    // g and ḡ, with their derivatives by log h.
    [MethodImpl(Simd.Hot)]
    private void Tabulate(Curve curve, double ed50)
    {
        (curve.Mean, curve.MeanSlope) = (0, 0);
        for (int j = curve.From; j < curve.To; j++)
        {
            factors[j] = Emax.Factor(doses[j], ed50);
            slopes[j] = ed50 * (doses[j] - factors[j]) / (ed50 + doses[j]);
            (curve.Mean, curve.MeanSlope) = (curve.Mean + weights[j] * factors[j], curve.MeanSlope + weights[j] * slopes[j]);
        }
    }

    // Its d's place in θ, and the range of its doses.
    private sealed record Curve(int Parameter, int From, int To, PositiveParameter Ed50)
    {
        public double Effect,
            Mean,
            MeanSlope,
            ByLog;
    }
}
