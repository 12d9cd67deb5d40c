using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Numerics;
using HazardMeta.Priors;
using HazardMeta.Quadrature;
using HazardMeta.Sampling;

namespace HazardMeta.Reshaping;

/// <summary>Every arm's cumulative hazards at one draw, with the fatal shares and the shape: enough to predict its counts.</summary>
internal sealed record ArmSnapshot(double[] LogEvent, double[] LogDropout, double[] Fatal, double Shape);

/// <summary>A model as a chain samples it: its reshaped posterior, and the quantities of interest that are read off that.</summary>
internal sealed class ModelTarget : Target
{
    private readonly ModelSpec spec;
    private readonly ReshapedDensity posterior;
    private readonly Population[] populations;
    private readonly List<string> names = [];
    private readonly List<Func<double>> readers = [];
    private readonly double logConstant;
    private readonly int snapshotEvery;
    private readonly (CurveForm Form, int Slot, bool IsControl)[] curves;
    private double logLikelihood;
    private (double Dropout, double ControlFatal, double TreatmentFatal) scores;

    /// <param name="spec">The model.</param>
    /// <param name="snapshotEvery">The arms' hazards are kept of one in so many draws; 0 for none.</param>
    /// <param name="opening">What the first chain of these found in setting up its coordinates; empty for that chain.</param>
    public ModelTarget(ModelSpec spec, int snapshotEvery = 0, List<object>? opening = null)
    {
        (this.spec, this.snapshotEvery, posterior) = (spec, snapshotEvery, new(spec, opening));
        logConstant = posterior.LogConstant;
        populations = [.. posterior.Layers.Select(layer => layer.Population).OfType<Population>()];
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
        Add(DrawNames.LogLikelihood, () => logLikelihood);
        foreach (var quantity in posterior.Layers.SelectMany(layer => layer.Recorded))
        {
            Add(quantity.Name, quantity.Read);
        }

        // What a curve has integrated out has, in place of its log prior, the mean of that.
        curves = [.. spec.Forms.OfType<CurveForm>().Select(form => (form, form.Arms[0].Slot, form.Arms[0].Treatment == 0))];
        if (curves is not [])
        {
            Add(DrawNames.LogPrior(PriorNames.Dropout), () => scores.Dropout);
            Add(DrawNames.LogPrior(PriorNames.ControlFatal), () => scores.ControlFatal);
            Add(DrawNames.LogPrior(PriorNames.TreatmentFatal), () => scores.TreatmentFatal);
        }

        foreach (var term in posterior.Stratified)
        {
            Add(DrawNames.LogPrior(term.Name), () => term.LogPrior);
            Add(DrawNames.MapShare(term.Name), () => term.MapShare);
            Add(DrawNames.MeanLogHazard(term.Name), () => term.MeanLogHazard);
        }

        ThinnedColumns = spec.RecordsTrials && (spec.Heterogeneity is not null || spec.Moderators.Length > 0) ? spec.Trials : 0;
        names.AddRange(spec.Arms.Source.Take(ThinnedColumns).Select(DrawNames.TrialEffect));
    }

    public override int Dimension => posterior.Dimension;

    public override IReadOnlyList<int> Leaders => posterior.SharedCoordinates;

    private double Shape => posterior.Trials?.Shape?.Value ?? spec.Shape;

    public List<ArmSnapshot> Snapshots { get; } = [];

    public override IReadOnlyList<string> Names => names;

    /// <summary>These are the trials' own effects.</summary>
    public override int ThinnedColumns { get; }

    public override IReadOnlyList<string> Monitored { get; }

    [MethodImpl(Simd.Hot)]
    public override double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => posterior.Evaluate(position, gradient);

    [MethodImpl(Simd.Hot)]
    public override void EvaluateSlope(ReadOnlySpan<double> position, Span<double> gradient) => posterior.Evaluate(position, gradient, wantsValue: false);

    public override void Observe() => posterior.Observe();

    public override bool Reshape(GradientMoments draws, Span<double> position)
    {
        posterior.Reshape(draws, position);
        return true;
    }

    /// <summary>One Metropolis-Hastings move of all mixture components together, which costs one evaluation.</summary>
    [MethodImpl(Simd.Hot)]
    public override void Jump(Sampler sampler, RandomStream random)
    {
        double? logRatio = null;
        foreach (var population in populations)
        {
            logRatio = population.Propose(random) is { } own ? own + (logRatio ?? 0) : logRatio;
        }

        if (logRatio is { } ratio && !sampler.AcceptChangedTarget(ratio))
        {
            Array.ForEach(populations, population => population.Withdraw());
        }
    }

    public override void Save(List<int> discrete)
    {
        discrete.Clear();
        foreach (var population in populations)
        {
            discrete.Add(population.Component);
        }
    }

    public override void Restore(List<int> discrete)
    {
        for (int i = 0; i < discrete.Count; i++)
        {
            populations[i].Component = discrete[i];
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Record(ReadOnlySpan<double> position, bool isPlaced, RandomStream random, DrawTable table, int row)
    {
        if (!isPlaced)
        {
            posterior.Place(position);
            posterior.EvaluatePrior();
        }

        double[][] columns = table.Columns;

        // What the log density holds beyond the prior is the likelihood, so that need not be evaluated again.
        logLikelihood = table.LogDensities[row] - posterior.LogPrior + logConstant;
        foreach (var fatal in posterior.Fatal)
        {
            fatal?.DrawIfConjugate(random);
            logLikelihood += fatal?.LogPowers ?? 0;
        }

        scores = SumScores();
        for (int i = 0; i < readers.Count; i++)
        {
            columns[i][row] = readers[i]();
        }

        if (ThinnedColumns > 0 && table.ThinnedRow(row) is >= 0 and var place)
        {
            var effects = posterior.Trials!.TrialEffects.Scalars();
            for (int i = 0; i < ThinnedColumns; i++)
            {
                columns[readers.Count + i][place] = effects[i];
            }
        }

        if (snapshotEvery > 0 && row % snapshotEvery == 0)
        {
            Snapshots.Add(Snapshot());
        }
    }

    [MethodImpl(Simd.Hot)]
    private (double Dropout, double ControlFatal, double TreatmentFatal) SumScores()
    {
        var (shape, ofDropout, ofControl, ofTreatment) = (spec.EstimatesShape ? new ShapeStencil(Shape) : default, 0.0, 0.0, 0.0);
        var logs = posterior.Events.Hazards.Log.Scalars();
        foreach (var (form, slot, isControl) in curves)
        {
            var (dropout, fatal) = form.Near(shape).Scores(logs[slot]);
            (ofDropout, ofControl, ofTreatment) = (
                ofDropout + dropout,
                ofControl + (isControl ? fatal : 0),
                ofTreatment + (isControl ? 0 : fatal)
            );
        }

        return (ofDropout, ofControl, ofTreatment);
    }

    private ArmSnapshot Snapshot() =>
        new(
            posterior.Events.Hazards.Log.Scalars().ToArray(),
            posterior.Dropout.Hazards.Log.Scalars().ToArray(),
            Array.ConvertAll(posterior.Fatal, fatal => fatal?.Value.Fatal ?? 0),
            Shape
        );

    private void Add(string name, Func<double> reader)
    {
        names.Add(name);
        readers.Add(reader);
    }
}
