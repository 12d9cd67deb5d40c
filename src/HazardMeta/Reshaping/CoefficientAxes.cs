using HazardMeta.Model;
using HazardMeta.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Reshaping;

/// <summary>
/// The moderators' part of the <see cref="Regression"/> where baselines are shared. The sampler moves along the principal axes of the weighted
/// design, each scaled by its own spread given η, so that correlated columns and small η cost nothing.
/// </summary>
internal sealed class CoefficientAxes
{
    private readonly Moderator[] moderators;
    private readonly Lanes[][] columns;
    private readonly double[] weightedMeans,
        byCoefficient;
    private readonly Axis[] axes;
    private readonly int at;

    public CoefficientAxes(ModelSpec spec, (double Estimate, double Precision)[] trials, Coordinates coordinates)
    {
        moderators = spec.Moderators;
        at = coordinates.Reserve(moderators.Length);
        double typicalVariance = spec.Heterogeneity is null ? 0 : 0.04;
        double[] weights = Array.ConvertAll(trials, trial => 1e-9 + trial.Precision / (1 + typicalVariance * trial.Precision));
        double WeightedSum(Func<int, double> term) => Enumerable.Range(0, trials.Length).Sum(i => weights[i] * term(i));

        var regression = new Regression(spec);
        var terms = spec.Arms.Trials.Select((arms, trial) => regression.Terms(trial, arms[1])).ToArray();
        double Value(int trial, int column) => Array.Find(terms[trial], term => term.Parameter == regression.OfModerator(column)).Value;
        weightedMeans = [.. moderators.Select((_, k) => WeightedSum(i => Value(i, k)) / weights.Sum())];
        var design = Matrix<double>.Build.Dense(trials.Length, moderators.Length, (i, k) => Value(i, k) - weightedMeans[k]);
        columns = [.. design.EnumerateColumns().Select(column => Simd.Pack(column.ToArray()))];
        var information = Matrix<double>.Build.Dense(moderators.Length, moderators.Length, (j, k) =>
            WeightedSum(i => design[i, j] * design[i, k])
        );
        axes =
        [
            .. information
                .Evd(Symmetricity.Symmetric)
                .EigenVectors.EnumerateColumns()
                .Select(direction =>
                {
                    var values = design * direction;
                    double prior = direction.Select((share, k) => share * share * moderators[k].Prior.GuidePrecision).Sum();
                    double precision = 1e-12 + WeightedSum(i => values[i] * values[i]);
                    double perVariance = WeightedSum(i => weights[i] * values[i] * values[i]) / (precision * precision);
                    return new Axis
                    {
                        Direction = direction.ToArray(),
                        Centre = WeightedSum(i => values[i] * trials[i].Estimate) / (precision + prior),
                        PriorPrecision = prior,
                        PerVariance = perVariance,
                        OwnVariance = Math.Max(1 / precision - perVariance * typicalVariance, 1e-3 / precision),
                    };
                }),
        ];
        Coefficients = new double[moderators.Length];
        byCoefficient = new double[moderators.Length];
        Offset = new Lanes[spec.Vectors];
        ByOffset = new Lanes[spec.Vectors];
    }

    /// <summary>The coefficients of the standardised columns.</summary>
    public double[] Coefficients { get; }

    /// <summary>The coefficients per unit.</summary>
    public IEnumerable<Column> Quantities => moderators.Select((column, k) => new Column(column.Name, () => Coefficients[k] / column.Unit));

    /// <summary>What each trial adds to the effect's centre, and the log density's derivative by that.</summary>
    public Lanes[] Offset { get; }

    public Lanes[] ByOffset { get; }

    [MethodImpl(Simd.Hot)]
    public void Forward(ReadOnlySpan<double> position, TreatmentEffect effect)
    {
        double eta2 = effect.Heterogeneity * effect.Heterogeneity,
            priorOffset = 0;
        Array.Clear(Coefficients);
        for (int j = 0; j < axes.Length; j++)
        {
            ref var axis = ref axes[j];
            double dataPrecision = 1 / (axis.OwnVariance + axis.PerVariance * eta2);
            axis.Spread = 1 / Math.Sqrt(axis.PriorPrecision + dataPrecision);
            axis.SpreadByLogEta = axis.Spread * axis.Spread * dataPrecision * dataPrecision * axis.PerVariance * eta2;
            axis.Deviation = axis.Spread * position[at + j];
            for (int k = 0; k < Coefficients.Length; k++)
            {
                Coefficients[k] += axis.Direction[k] * (axis.Centre + axis.Deviation);
            }
        }

        Array.Clear(Offset);
        for (int k = 0; k < Coefficients.Length; k++)
        {
            byCoefficient[k] = moderators[k].Prior.Slope(Coefficients[k]);
            priorOffset += weightedMeans[k] * Coefficients[k];
            for (int i = 0; i < Offset.Length; i++)
            {
                Offset[i] += columns[k][i] * Coefficients[k];
            }
        }

        effect.PriorOffset = priorOffset;
    }

    /// <summary>After <see cref="Forward"/>: the coefficients' log prior with the Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double LogPrior()
    {
        double sum = 0;
        for (int k = 0; k < axes.Length; k++)
        {
            sum += Math.Log(axes[k].Spread) + moderators[k].Prior.LogDensity(Coefficients[k]);
        }

        return sum;
    }

    /// <summary>Stores the coefficients' gradient, and returns what they pass on to log η.</summary>
    [MethodImpl(Simd.Hot)]
    public double Reverse(TreatmentEffect effect, Span<double> gradient)
    {
        for (int k = 0; k < Coefficients.Length; k++)
        {
            var sum = Lanes.Zero;
            for (int i = 0; i < ByOffset.Length; i++)
            {
                sum = Simd.MultiplyAdd(columns[k][i], ByOffset[i], sum);
            }

            byCoefficient[k] += Vector.Sum(sum) - effect.PriorByMean * weightedMeans[k];
        }

        double byLogEta = 0;
        for (int j = 0; j < axes.Length; j++)
        {
            double along = 0;
            for (int k = 0; k < Coefficients.Length; k++)
            {
                along += axes[j].Direction[k] * byCoefficient[k];
            }

            gradient[at + j] = along * axes[j].Spread;
            byLogEta += (along * axes[j].Deviation + 1) * axes[j].SpreadByLogEta;
        }

        return byLogEta;
    }

    // Along an axis the data's estimate has a variance of about OwnVariance + PerVariance·η².
    private struct Axis
    {
        public double[] Direction;
        public double Centre,
            PriorPrecision,
            OwnVariance,
            PerVariance,
            Spread,
            SpreadByLogEta,
            Deviation;
    }
}
