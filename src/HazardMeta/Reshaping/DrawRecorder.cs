using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Reshaping.Kernels;

namespace HazardMeta.Reshaping;

/// <summary>Every arm's cumulative hazards at one draw, with the fatal shares and the shape: enough to predict its counts.</summary>
internal sealed record ArmSnapshot(double[] LogEvent, double[] LogDropout, double[] Fatal, double Shape);

/// <summary>Reads the quantities of interest off a posterior, at the chain's state.</summary>
internal sealed class DrawRecorder
{
    private readonly ModelSpec spec;
    private readonly Posterior posterior;
    private readonly List<string> names = [];
    private readonly List<Func<double>> readers = [];
    private readonly double logConstant;
    private double logLikelihood;

    public DrawRecorder(ModelSpec spec, Posterior posterior)
    {
        this.spec = spec;
        this.posterior = posterior;
        logConstant = spec.AllArms.Sum(ArmLikelihood.LogConstant) + RatioTrial.In(spec).Sum(trial => trial.LogConstant);
        foreach (var quantity in posterior.Layers.SelectMany(layer => layer.Monitored))
        {
            Add(quantity.Name, quantity.Read);
        }

        foreach (var (fatal, name) in posterior.Fatal.Zip(spec.FatalNames))
        {
            if (fatal is not null)
            {
                Add(name, () => fatal.Value.Fatal);
            }
        }

        Monitored = [.. names];
        Add(DrawTable.LogLikelihood, () => logLikelihood);
        foreach (var quantity in posterior.Layers.SelectMany(layer => layer.Recorded))
        {
            Add(quantity.Name, quantity.Read);
        }

        foreach (var term in posterior.Stratified)
        {
            Add(DrawTable.LogPrior(term.Name), () => term.LogPrior);
            Add(DrawTable.MapShare(term.Name), () => term.MapShare);
            Add(DrawTable.MeanLogHazard(term.Name), () => term.MeanLogHazard);
        }

        TrialColumns = spec.RecordsTrials && (spec.Heterogeneity is not null || spec.Moderators.Length > 0) ? spec.Trials : 0;
        names.AddRange(spec.Arms.Source.Take(TrialColumns).Select(DrawTable.TrialEffect));
    }

    public IReadOnlyList<string> Names => names;

    /// <summary>How many of the names, at their end, are the trials' own effects.</summary>
    public int TrialColumns { get; }

    /// <summary>The parameters on which convergence is judged.</summary>
    public IReadOnlyList<string> Monitored { get; }

    /// <summary>Writes the draw at which the posterior is placed, whose log density is known, into a row of the table.</summary>
    [MethodImpl(Simd.Hot)]
    public void Record(double logDensity, RandomStream random, DrawTable table, int row)
    {
        double[][] columns = table.Columns;

        // What the log density holds beyond the prior is the likelihood, so that need not be evaluated again.
        logLikelihood = logDensity - posterior.LogPrior + logConstant;
        foreach (var fatal in posterior.Fatal)
        {
            fatal?.DrawIfConjugate(random);
            logLikelihood += fatal?.LogPowers ?? 0;
        }

        for (int i = 0; i < readers.Count; i++)
        {
            columns[i][row] = readers[i]();
        }

        if (TrialColumns > 0 && table.TrialRow(row) is >= 0 and var place)
        {
            var effects = posterior.Trials!.TrialEffects.Scalars();
            for (int i = 0; i < TrialColumns; i++)
            {
                columns[readers.Count + i][place] = effects[i];
            }
        }
    }

    /// <summary>The arms at the draw that was last recorded.</summary>
    public ArmSnapshot Snapshot() =>
        new(
            posterior.Events.Hazards.Log.Scalars().ToArray(),
            posterior.Dropout.Hazards.Log.Scalars().ToArray(),
            Array.ConvertAll(posterior.Fatal, fatal => fatal?.Value.Fatal ?? 0),
            posterior.Trials?.Shape?.Value ?? spec.Shape
        );

    private void Add(string name, Func<double> reader)
    {
        names.Add(name);
        readers.Add(reader);
    }
}
